// The form for the user's own files.

import { open } from "./actions.js";
import { Refusal } from "./api.js";
import { complain, find, make } from "./dom.js";
import { kinds } from "./state.js";

const form = find("#upload", HTMLFormElement);
const columns = find("#columns", HTMLElement);
const opener = find("#open", HTMLButtonElement);

/** @type {Record<string, {title: string, flag: string, roles: string[]}>} */
const tables = {
  agents: {
    title: "people",
    flag: "column",
    roles: ["position", "lat", "lon", "name", "needs", "weight", "x", "y", "node"],
  },
  sites: {
    title: "sites",
    flag: "site-column",
    roles: ["position", "lat", "lon", "name", "capacity", "for", "x", "y", "node"],
  },
  network: { title: "network", flag: "network-column", roles: ["from", "to", "length"] },
  distances: { title: "distances", flag: "distance-column", roles: ["person", "site", "distance"] },
};

/** @param {boolean} shown */
function setShown(shown) {
  form.hidden = !shown;
  opener.ariaExpanded = String(shown);
}

/**
 * Lets the user say what each column of a table holds.
 * @param {string} table
 * @param {string[]} headers
 * @returns {boolean} whether the offer is new
 */
function offerColumns(table, headers) {
  const { title, flag, roles = [] } = tables[table] ?? {};
  if (columns.querySelector(`[name="${table}-columns"]`)) return false;
  const pickers = roles.map((role) =>
    make(
      "label",
      {},
      role,
      make(
        "select",
        { name: flag },
        make("option", { value: "" }, "(as recognised)"),
        ...headers.map((header, i) => {
          const unique = header !== "" && headers.indexOf(header) === headers.lastIndexOf(header);
          return make(
            "option",
            { value: `${role}=${unique ? header : i + 1}` },
            header || `column ${i + 1}`,
          );
        }),
      ),
    ),
  );
  columns.append(
    make(
      "fieldset",
      { name: `${table}-columns`, className: "fields" },
      make("legend", {}, `Which column of the ${title} holds what?`),
      ...pickers,
    ),
  );
  return true;
}

/** @returns {FormData} the form, with a part for each line of a flag that may be repeated */
function fields() {
  const data = new FormData(form);
  for (const { dataset, value } of form.querySelectorAll("textarea")) {
    for (const line of value.split("\n")) data.append(dataset.flag ?? "", line.trim());
  }
  return data;
}

/** @param {unknown} error Shows it, with the setting that it asks for. */
function explain(error) {
  complain(error);
  find("#error", HTMLElement).scrollIntoView({ block: "nearest" });
  if (!(error instanceof Refusal)) return;
  if (error.table && error.headers) offerColumns(error.table, error.headers);
  const more = find("#more", HTMLDetailsElement);
  const flags = error.message.match(/(?<=--)[a-z-]+/g) ?? [];
  if (
    !error.headers &&
    flags.some((flag) => more.querySelector(`[name="${flag}"], [data-flag="${flag}"]`))
  )
    more.open = true;
}

/** @param {() => void} onLoad */
async function load(onLoad) {
  const button = find("#load", HTMLButtonElement);
  button.textContent = "Reading…";
  try {
    const sheet = await open(fields());
    // The columns are offered if a warning says that one may have been missed.
    const offers = kinds.map((table) => {
      const missed = sheet.warnings.some((warning) =>
        warning.includes(` --${tables[table]?.flag}`),
      );
      return missed && offerColumns(table, sheet.headers[table] ?? []);
    });
    setShown(offers.includes(true));
    if (form.hidden) opener.focus();
    onLoad();
  } catch (error) {
    explain(error);
  }
  button.textContent = "Load";
}

/** @param {() => void} onLoad */
export function wireUpload(onLoad) {
  opener.addEventListener("click", () => setShown(Boolean(form.hidden)));
  form.addEventListener("reset", () => columns.replaceChildren());
  form.addEventListener("change", ({ target }) => {
    const isFile = target instanceof HTMLInputElement && target.type === "file";
    if (isFile) columns.querySelector(`[name="${target.name}-columns"]`)?.remove();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    load(onLoad);
  });
  wireDrops();
}

function wireDrops() {
  // A file that is dropped outside the boxes is taken for the people.
  /** @type {(event: DragEvent) => Element} */
  const boxUnder = ({ target }) =>
    (target instanceof Element && target.closest(".drop")) || find(".drop", HTMLElement);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setShown(true);
    boxUnder(event).classList.add("over");
  });
  document.addEventListener("dragleave", (event) => boxUnder(event).classList.remove("over"));
  document.addEventListener("drop", (event) => {
    const input = boxUnder(event).querySelector("input");
    if (!input || !event.dataTransfer?.files.length) return;
    event.preventDefault();
    boxUnder(event).classList.remove("over");
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
    form.requestSubmit();
  });
}
