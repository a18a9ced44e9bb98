// Joins the parts of the page: each change of the instance or the rule asks the
// server again.

import { ask, download, example } from "./api.js";
import { complain, find, latest, make } from "./dom.js";
import { showEditor } from "./editor.js";
import { refreshLie, wireLie } from "./lie.js";
import { showLine, view, wireLine } from "./line.js";
import { field, instanceText, queryText, ruleForm, state } from "./state.js";
import { wireUpload } from "./upload.js";

/** @type {(selector: string, ...children: (Node | string)[]) => void} */
const fill = (selector, ...children) => find(selector, HTMLElement).replaceChildren(...children);

/** Results stay greyed out for as long as they are not those of the present input. */
const stale = document.body.classList;

const refreshDecision = latest(async () => {
  const { width, frame } = view();
  const answer = await ask("decide", queryText({ agent: state.person, width }, frame)).catch((error) => {
    stale.add("stale");
    throw error;
  });
  stale.remove("stale");
  complain();
  field("seed").value ||= answer.result.seed ?? "";
  fill("#headline", answer.headline);
  fill("#figures", ...answer.figures.map(({ value, title }) => make("li", {}, make("b", {}, value), title)));
  fill("#why", ...answer.result.explanation.map(({ title, text }) => make("div", {}, make("dt", {}, title), make("dd", {}, text))));
  showLine(answer.picture, answer.scale);
});

const refreshComparison = latest(async () => {
  const { table, note } = await ask("compare", queryText({}));
  fill("#comparison", ...table.map((row, i) =>
    make("tr", { className: row[0] === field("mechanism").value ? "current" : "" }, ...row.map((text) => make(i ? "td" : "th", {}, text)))));
  fill("#caution", note);
});

async function refresh() {
  for (const label of ruleForm.querySelectorAll("label")) label.hidden = Boolean(label.dataset.for) && label.dataset.for !== field("mechanism").value;
  await refreshDecision();
  if (!stale.contains("stale")) await Promise.all([refreshLie(), refreshComparison()]);
}

/** @param {import("./state.js").Sheet} sheet */
function adopt(sheet) {
  state.sheet = sheet;
  state.person = Math.max(Math.min(state.person, sheet.agents.length - 1), 0);
  field("anchor").value = sheet.anchor?.label ?? "";
  showEditor("agents", commit);
  showEditor("sites", commit);
}

/** Has the server read an edited instance, as it would a file. */
const commit = latest(async () => {
  const text = instanceText(state.sheet, false);
  const form = new FormData();
  form.append("agents", new Blob([text]), "the tables");
  const sheet = await ask("read", form).catch((error) => {
    stale.add("stale");
    adopt(state.sheet);
    throw error;
  });
  if (text !== instanceText(state.sheet, false)) return; // it has been edited again
  adopt({ ...sheet, route: state.sheet.route });
  await refresh();
});

/** @param {import("./state.js").Sheet} sheet a new one */
function open(sheet) {
  const weights = sheet.agents.map((row) => Number(row.amount));
  state.person = weights.indexOf(weights.reduce((a, b) => Math.max(a, b))); // the likeliest to have a say
  fill("#description", sheet.description);
  fill("#warnings", ...sheet.warnings.map((text) => make("li", {}, text)));
  find("#warnings", HTMLElement).hidden = sheet.warnings.length === 0;
  adopt(sheet);
  refresh();
}

/**
 * @param {number} person
 * @returns {Promise<unknown>}
 */
function select(person) {
  state.person = person;
  return Promise.all([refreshDecision(), refreshLie()]);
}

async function start() {
  const { examples, mechanisms, defaults } = await ask("catalog");
  /** @type {(items: import("./api.js").Item[]) => HTMLElement[]} */
  const options = (items) => items.map(({ name, summary }) => make("option", { value: name, title: summary }, name));
  const chosen = find("#example", HTMLSelectElement);
  chosen.append(...options(examples), make("option", { value: "", hidden: true }, "your files"));
  chosen.addEventListener("change", () => example(chosen.value).then(open, complain));
  field("mechanism").append(...options(mechanisms));

  ruleForm.addEventListener("submit", (event) => event.preventDefault());
  ruleForm.addEventListener("change", ({ target }) => {
    const mechanism = field("mechanism");
    if (target === field("objective") && Object.values(defaults).includes(mechanism.value)) mechanism.value = defaults[field("objective").value] ?? "";
    if (target !== field("anchor")) return refresh();
    const position = field("anchor").value.trim();
    state.sheet.anchor = position ? { name: "", position, label: position, amount: "0", need: 0 } : null;
    return commit();
  });
  for (const button of document.querySelectorAll("button")) {
    const format = button.dataset.download;
    if (format) button.onclick = () => download(queryText({ format, per_agent: find("#per-agent", HTMLInputElement).checked })).catch(complain);
  }
  wireLine({ preview: refreshDecision, commit, select });
  wireLie(select);
  wireUpload((sheet) => {
    chosen.value = "";
    open(sheet);
  });
  open(await example(chosen.value));
  let width = document.body.clientWidth;
  new ResizeObserver(() => {
    if (width !== document.body.clientWidth) refresh();
    width = document.body.clientWidth;
  }).observe(document.body);
}

start().catch(complain);
