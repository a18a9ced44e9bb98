// Her true cost for every report as a chart: a curve along a line, or where places
// have only names, a bar for each. A slider or the pointer picks one report.

import { across, draw, find, shape } from "./dom.js";
import { widthOf } from "./layout.js";
import { ask } from "./problem.js";
import { ink, shadeColour } from "./symbols.js";
import { slow } from "./tasks.js";
import { liar, showOutcome, showRefusal, tryPlace } from "./trial.js";

/** @import { Lies } from "./types.js" */

const part = find("#curve-part", HTMLElement);
const holder = find("#curve", HTMLElement);
const slider = find("#report", HTMLInputElement);
const barsHeight = 130;

/** @type {{x: number, y: number, report: string, text: string, choose: () => void}[]} from left to right */
let stops = [];

/** @type {(index: number, choose?: boolean) => void} */
function show(index, choose = true) {
  const stop = stops[index];
  if (!stop) return;
  slider.max = String(stops.length - 1);
  slider.value = String(index);
  slider.ariaValueText = stop.text;
  holder
    .querySelector("[data-report]")
    ?.setAttribute("transform", `translate(${stop.x} ${stop.y})`);
  if (choose) stop.choose();
}

/** @param {(stop: typeof stops[number]) => number} offset */
function showNearest(offset) {
  const gaps = stops.map((stop) => Math.abs(offset(stop)));
  show(gaps.indexOf(Math.min(...gaps)));
}

/** @param {number} position */
export const showPosition = (position) => showNearest((stop) => Number(stop.report) - position);

export function hideCurve() {
  part.hidden = true;
  stops = [];
}

export const refreshCurve = slow(
  async (signal) => {
    const width = find("#stage", HTMLElement).clientWidth;
    const { picture, truth, points } = await ask("curve", { ...liar(), width }, signal);
    stops = points.map((point) => ({ ...point, choose: () => showOutcome(point) }));
    part.hidden = false;
    draw(holder, picture);
    show(truth);
  },
  (error) => {
    hideCurve();
    showRefusal(error);
  },
);

/**
 * Draws a bar for each name, the cheapest first.
 * @param {Lies} lies
 * @param {string} truth the name of her true place
 */
export function showBars({ names = [], costs = [], parts, shades }, truth) {
  const bars = names
    .map((name, i) => ({ name, cost: costs[i] ?? 0, level: shades[parts[i] ?? -1]?.level }))
    .filter(({ level }) => level !== undefined)
    .sort((a, b) => a.cost - b.cost);
  const width = find("#stage", HTMLElement).clientWidth;
  const [room, most] = [width / bars.length, bars.at(-1)?.cost || 1];
  const top = 12; // leaves room for the marker
  const hasNames = bars.every(({ name }) => widthOf(name, "12px") < room - 4);
  const base = hasNames ? barsHeight - 18 : barsHeight;
  const shapes = [];
  stops = [];
  for (const [i, { name, cost, level = 0 }] of bars.entries()) {
    const height = Math.max(((base - top) * cost) / most, 2);
    const [x, y] = [i * room, base - height];
    const paint = { fill: shadeColour(level), stroke: level > 0 && room > 3 ? ink : "none" };
    shapes.push(
      shape(
        "rect",
        { x, y, width: room > 3 ? room - 1 : room, height, ...paint },
        shape("title", {}, name),
      ),
    );
    const below = { class: "label site", x: x + room / 2, y: base + 14, "text-anchor": "middle" };
    if (hasNames) shapes.push(shape("text", below, name));
    stops.push({ x: x + room / 2, y, report: name, text: name, choose: () => tryPlace(name) });
  }
  const title = "Her true distance for each place that she could report";
  const viewBox = `0 0 ${width} ${barsHeight}`;
  const picture = shape(
    "svg",
    { viewBox, width, height: barsHeight, role: "img", "aria-label": title },
    ...shapes,
    shape("path", { "data-report": "", d: "M0 0l-6-10h12z", fill: ink }),
  );
  part.hidden = false;
  holder.replaceChildren(picture);
  show(
    Math.max(
      stops.findIndex(({ report }) => report === truth),
      0,
    ),
    false,
  );
}

export function wireCurve() {
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  /** @param {PointerEvent} event */
  const follow = (event) => {
    const x = across(holder, event);
    if (holder.hasPointerCapture(event.pointerId)) showNearest((stop) => stop.x - x);
  };
  holder.addEventListener("pointermove", follow);
  holder.addEventListener("pointerdown", (event) => {
    holder.setPointerCapture(event.pointerId);
    follow(event);
  });
}
