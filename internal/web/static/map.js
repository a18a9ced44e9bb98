// The map: a canvas for what stays still, under a picture of what moves.

import { find, set } from "./dom.js";
import { mouseReach, wireGestures } from "./gestures.js";
import { grip, nearest, pressOnHandle, showHandles, targetAt, titleOf } from "./handles.js";
import { wireLegend } from "./legend.js";
import { Marks } from "./marks.js";
import { paint } from "./paint.js";
import { on, state } from "./state.js";
import { eachFrame } from "./tasks.js";
import { tryPlace, tryPoint } from "./trial.js";
import { View } from "./view.js";

/** @import { Box } from "./layout.js" */
/** @import { Pair } from "./types.js" */

const holder = find("#map", HTMLElement);

/** @type {Record<string, Pair>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const panStep = 60;
const zoomStep = 1.6;

let view = new View(true, [0, 0]);
let isPainted = false;

/** @type {Map<number, Box>} */
let badges = new Map();

const redraw = eachFrame(() => {
  if (!state.ground) return;
  if (!isPainted) paint(find("#map canvas", HTMLCanvasElement), view);
  isPainted = true;
  const buttons = { x: view.width - 50, y: 0, width: 50, height: 124 };
  const marks = new Marks(view, buttons);
  badges = marks.badges;
  set(find("#map svg", SVGElement), { viewBox: `0 0 ${view.width} ${view.height}` });
  find("#leaders", SVGElement).replaceChildren(...marks.leaders);
  find("#marks", SVGElement).replaceChildren(...marks.shapes);
  showHandles(view);
});

function repaint() {
  isPainted = false;
  redraw();
}

/** @returns {Generator<Pair>} the rows that count, and the ends of the roads if those are few */
function* extent() {
  const { sheet, ground } = state;
  for (const { point, left_out: leftOut } of [...sheet.sites, ...sheet.agents]) {
    if (point && !leftOut) yield point;
  }
  const mostRoads = 3000; // a larger network may reach far beyond the people
  if (!ground || ground.roads.length > mostRoads) return;
  for (const [x = 0, y = 0] of ground.roads) yield [x, y];
}

function fit() {
  view.fit(extent(), Math.min(view.width / 14, 48));
  repaint();
}

function resize() {
  if (!state.ground || holder.clientWidth === 0) return;
  Object.assign(view, { width: holder.clientWidth, height: holder.clientHeight });
  if (view.moved) repaint();
  else fit();
}

function start() {
  const { ground, sheet } = state;
  find("#map-part", HTMLElement).hidden = !ground;
  find("#movable", HTMLElement).hidden = !ground?.movable;
  find("#fixed", HTMLElement).hidden = Boolean(ground?.movable);
  holder.classList.toggle("short", sheet.space === "line");
  view = new View(ground?.planar ?? true, sheet.sites[0]?.point ?? [0, 0]);
  resize();
}

/** @type {(right: number, down: number) => void} */
function pan(right, down) {
  view.pan(right, down);
  repaint();
}

/** @type {(factor: number, about?: Pair) => void} */
function zoom(factor, about) {
  view.zoom(factor, about);
  repaint();
}

/** @param {Pair} at */
function tap(at) {
  if (!state.lying) return;
  if (state.ground?.movable) tryPoint(view.toPoint(at));
  else tryPlace(state.sheet.agents[nearest(view, "agents", at).index]?.label ?? "");
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = arrows[event.key];
  const { centre } = view;
  if (pressOnHandle(view, event, arrow)) {
    if (view.centre !== centre) repaint();
  } else if (arrow) pan(-arrow[0] * panStep, -arrow[1] * panStep);
  else if (event.key === "+" || event.key === "=") zoom(zoomStep);
  else if (event.key === "-") zoom(1 / zoomStep);
  else if (event.key === "0") fit();
  else return;
  event.preventDefault();
}

/** @returns {Pair | undefined} the point in the middle of the map, if a row can be put there */
export function middleOfMap() {
  return state.ground?.movable ? view.toPoint([view.width / 2, view.height / 2]) : undefined;
}

export function wireMap() {
  wireGestures(holder, {
    pan,
    zoom,
    tap,
    grab: (at, reach) => {
      const target = targetAt(view, badges, at, reach);
      return target && grip(view, target, at);
    },
    hover: (at) => {
      const target = targetAt(view, badges, at, mouseReach);
      holder.title = target ? titleOf(target) : "";
      holder.classList.toggle("over", Boolean(target));
    },
  });
  holder.addEventListener("keydown", onKey);
  find("#zoom-in", HTMLElement).addEventListener("click", () => zoom(zoomStep));
  find("#zoom-out", HTMLElement).addEventListener("click", () => zoom(1 / zoomStep));
  find("#fit", HTMLElement).addEventListener("click", fit);
  new ResizeObserver(resize).observe(holder);
  on(["opened"], start);
  on(["sheet", "picked", "lies"], repaint);
  on(["moving", "decided", "trial"], redraw);
  wireLegend();
}
