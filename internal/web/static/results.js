// The decision in words, figures, charts and a table.

import { draw, fill, find, make } from "./dom.js";
import { ask } from "./problem.js";
import { on, state } from "./state.js";
import { slow } from "./tasks.js";

/** The width from which two charts stand side by side, and the gap between them, as in style.css. */
const twoAcross = 900;
const gap = 32;

const chartHolder = find("#charts", HTMLElement);

/** Where there is no map and no line, the charts take their place. */
function placeCharts() {
  const hasPicture = state.ground || state.sheet.space === "line";
  chartHolder.replaceChildren();
  find(hasPicture ? "#why" : "#description", HTMLElement).after(chartHolder);
}

/** @param {boolean} held Whether what lies above the map keeps its height, as it must in a drag. */
function holdHeights(held) {
  for (const selector of ["#outcome", "#line"]) {
    const part = find(selector, HTMLElement);
    if (!held) part.style.height = "";
    else part.style.height ||= `${part.offsetHeight}px`;
  }
}

function showSheet() {
  const { description, warnings } = state.sheet;
  fill("#description", description);
  fill("#warnings ul", ...warnings.map((text) => make("li", {}, text)));
  fill(
    "#warnings summary",
    `${warnings.length} ${warnings.length === 1 ? "note" : "notes"} about the input`,
  );
  find("#warnings", HTMLElement).hidden = warnings.length === 0;
}

function showDecision() {
  if (!state.decision) return;
  const { headline, figures, result } = state.decision;
  // A screen reader says the headline whenever it is written.
  if (find("#headline", HTMLElement).textContent !== headline) fill("#headline", headline);
  fill(
    "#figures",
    ...figures.map(({ value, title }) => make("li", {}, make("b", {}, value), title)),
  );
  if (state.moving) return; // the long text can wait for the end of a drag
  fill(
    "#why",
    ...result.explanation.map(({ title, text }) =>
      make("div", {}, make("dt", {}, title), make("dd", {}, text)),
    ),
  );
}

/** @type {(selector: string) => (error: unknown) => void} */
const sayIn = (selector) => (error) => fill(selector, error instanceof Error ? error.message : "");

const refreshCharts = slow(async (signal) => {
  const room = chartHolder.clientWidth;
  const width = innerWidth > twoAcross ? (room - gap) / 2 : room;
  const { charts } = await ask("charts", { width }, signal);
  const said = new Set(state.decision?.result.explanation.map(({ text }) => text));
  const figures = charts
    .filter(({ picture }) => picture)
    .map(({ title, picture, caption }) => {
      const holder = make("div", { className: "picture" });
      draw(holder, picture);
      const text = make("figcaption", { className: "hint" }, said.has(caption) ? "" : caption);
      return make("figure", {}, make("h3", {}, title), holder, text);
    });
  chartHolder.replaceChildren(...figures);
}, sayIn("#charts"));

const refreshComparison = slow(async (signal) => {
  const { table, note } = await ask("compare", {}, signal).catch((error) => {
    if (!signal.aborted) fill("#comparison");
    throw error;
  });
  const current = state.decision?.result.mechanism;
  fill(
    "#comparison",
    ...table.map((row, i) => {
      const cells = row.map((text) => make(i ? "td" : "th", {}, text));
      return make("tr", { className: row[0] === current ? "current" : "" }, ...cells);
    }),
  );
  fill("#caution", note);
}, sayIn("#caution"));

export function wireResults() {
  on(["opened"], placeCharts);
  on(["moving"], () => holdHeights(true));
  on(["sheet"], () => holdHeights(false));
  on(["sheet"], showSheet);
  on(["decided"], showDecision);
  on(["settled"], refreshCharts);
  on(["settled"], refreshComparison);
}
