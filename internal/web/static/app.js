// Joins the parts of the page, and opens the first example.

import { commit, open, refresh, undo } from "./actions.js";
import { save, send } from "./api.js";
import { complain, find, make } from "./dom.js";
import { wireEditors } from "./editor.js";
import { wireFacilities } from "./facilities.js";
import { wireLie } from "./lie.js";
import { wireLine } from "./line.js";
import { wireMap } from "./map.js";
import { query } from "./problem.js";
import { wireResults } from "./results.js";
import { wireRule } from "./rule.js";
import { on, state } from "./state.js";
import { wireUpload } from "./upload.js";

/** @import { Answers, Item } from "./types.js" */

const example = find("#example", HTMLSelectElement);

function openExample() {
  const form = new FormData();
  form.append("example", example.value);
  return open(form).catch(complain);
}

/** @param {Item[]} examples */
function wireExamples(examples) {
  example.append(
    ...examples.map(({ name, summary }) => make("option", { value: name, title: summary }, name)),
  );
  example.append(make("option", { value: "", hidden: true }, "your files"));
  example.value = "town";
  example.addEventListener("change", openExample);
}

function wireDownloads() {
  for (const button of document.querySelectorAll("button")) {
    const format = button.dataset.download;
    if (!format) continue;
    button.addEventListener("click", () => {
      const perAgent = find("#per-agent", HTMLInputElement).checked;
      query("download", { format, per_agent: perAgent }).then(save).catch(complain);
    });
  }
  on(["sheet"], () => {
    find("[data-download=instance]", HTMLElement).hidden = !state.sheet.fits_instance;
    find("[data-download=geojson]", HTMLElement).hidden = !state.ground;
  });
}

function wireUndo() {
  find("#undo", HTMLButtonElement).addEventListener("click", undo);
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
    if ((event.ctrlKey || event.metaKey) && event.key === "z" && !typing) undo();
  });
}

/** The server draws its pictures to the width of the page. */
function followWidth() {
  let width = document.body.clientWidth;
  new ResizeObserver(() => {
    if (width !== document.body.clientWidth) refresh();
    width = document.body.clientWidth;
  }).observe(document.body);
}

async function start() {
  /** @type {Answers["catalog"]} */
  const { examples, mechanisms } = await (await send("catalog")).json();
  wireExamples(examples);
  wireRule(mechanisms, { refresh, commit });
  wireUpload(() => (example.value = ""));
  for (const wire of [
    wireResults,
    wireLine,
    wireMap,
    wireLie,
    wireFacilities,
    wireEditors,
    wireDownloads,
    wireUndo,
  ]) {
    wire();
  }
  await openExample();
  followWidth();
}

start().catch(complain);
