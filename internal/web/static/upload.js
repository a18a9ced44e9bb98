// The form for the user's own files.

import { ask, Refusal } from "./api.js";
import { complain, find, make } from "./dom.js";

const form = find("#upload", HTMLFormElement);
const columns = find("#columns", HTMLElement);
const opener = find("#open", HTMLButtonElement);

/** @param {boolean} open */
function setOpen(open) {
  form.hidden = !open;
  opener.ariaExpanded = String(open);
}

/**
 * Lets the user say what each column of a table holds.
 * @param {import("./state.js").Kind} table
 * @param {string[]} headers
 * @returns {boolean} whether the offer is new
 */
function offerColumns(table, headers) {
  if (columns.querySelector(`[name="${table}-columns"]`)) return false;
  const roles = ["position", "lat", "lon", "name", ...(table === "agents" ? ["needs", "weight"] : ["capacity"])];
  const pickers = roles.map((role) => make("label", {}, role,
    make("select", { name: table === "agents" ? "column" : "site-column" },
      make("option", { value: "" }, "(as recognised)"),
      ...headers.map((header, i) => {
        const unique = header !== "" && headers.indexOf(header) === headers.lastIndexOf(header);
        return make("option", { value: `${role}=${unique ? header : i + 1}` }, header || `column ${i + 1}`);
      }))));
  columns.append(make("fieldset", { name: `${table}-columns`, className: "fields" },
    make("legend", {}, `Which column of the ${table === "agents" ? "people" : "sites"} holds what?`), ...pickers));
  return true;
}

/** @param {(sheet: import("./state.js").Sheet) => void} onLoad */
export function wireUpload(onLoad) {
  opener.addEventListener("click", () => setOpen(Boolean(form.hidden)));
  form.addEventListener("reset", () => columns.replaceChildren());
  form.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === "file") columns.querySelector(`[name="${target.name}-columns"]`)?.remove();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    try {
      const sheet = await ask("read", new FormData(form));
      /** @type {(table: import("./state.js").Kind, flag: string) => boolean} */
      const offers = (table, flag) => { // the columns, if a warning says that one may have been missed
        const missed = sheet.warnings.some((warning) => warning.includes(flag));
        return missed && offerColumns(table, sheet.headers?.[table] ?? []);
      };
      setOpen([offers("agents", " --column"), offers("sites", " --site-column")].includes(true));
      if (form.hidden) opener.focus();
      onLoad(sheet);
    } catch (error) {
      complain(error);
      find("#error", HTMLElement).scrollIntoView({ block: "nearest" });
      if (!(error instanceof Refusal)) return;
      if (error.table && error.headers) offerColumns(error.table, error.headers);
      else if (/--(?!sites|route\b|facilities)/.test(error.message)) find("#more", HTMLDetailsElement).open = true;
    }
  });

  // A file that is dropped outside the boxes is taken for the people.
  /** @type {(event: DragEvent) => Element} */
  const boxUnder = ({ target }) => (target instanceof Element && target.closest(".drop")) || find(".drop", HTMLElement);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setOpen(true);
    boxUnder(event).classList.add("over");
  });
  document.addEventListener("dragleave", (event) => boxUnder(event).classList.remove("over"));
  document.addEventListener("drop", (event) => {
    const input = boxUnder(event).querySelector("input");
    if (!input || !event.dataTransfer?.files.length) return;
    event.preventDefault();
    boxUnder(event).classList.remove("over");
    if (event.dataTransfer.files.length > 1) return complain(new Error("several files were dropped at once; drop each on its own box"));
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
    form.requestSubmit();
  });
}
