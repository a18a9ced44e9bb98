// The colours and the symbols of the map, which are those of the report.

import { shape } from "./dom.js";
import { state } from "./state.js";

export const ink = "#1f2933";
export const road = "#a0abb4";
export const people = "#b59b6a";

/**
 * From the lies that backfire most to those that pay most. Purple and orange stay
 * apart with every kind of colour blindness, and a lie that pays is outlined too.
 */
const shades = ["#3b1a78", "#7561b3", "#aaa2d6", "#c6ccd1", "#ffd27f", "#fba021", "#e8690b"];

/** @type {(level: number) => string} */
export const shadeColour = (level) => shades[level + (shades.length >> 1)] ?? road;

/** @type {(facility: number) => string} */
const colourOf = (facility) => state.sheet.colours[facility] ?? ink;

/**
 * @param {number} facility
 * @param {number} size
 * @param {string} fill
 * @returns {SVGElement} its number, around the origin
 */
function numeral(facility, size, fill) {
  const style = { "text-anchor": "middle", "font-weight": "bold", "font-size": size, fill };
  return shape("text", { y: size * 0.36, ...style }, String(facility + 1));
}

/**
 * @param {number} facility
 * @param {boolean} [built]
 * @returns {SVGElement} a numbered disc, or for one that is built a rounded square
 */
export function disc(facility, built = (state.sheet.built[facility] ?? -1) >= 0) {
  const paint = { fill: colourOf(facility), stroke: "#fff", "stroke-width": 1.5 };
  const body = shape("rect", {
    x: -10,
    y: -10,
    width: 20,
    height: 20,
    rx: built ? 4 : 10,
    ...paint,
  });
  return shape("g", {}, body, numeral(facility, 12, "#fff"));
}

/** @type {(facility: number) => SVGElement} where the optimum puts it */
export function diamond(facility) {
  const colour = colourOf(facility);
  const body = shape("path", {
    d: "M0-10 10 0 0 10-10 0z",
    fill: "#fff",
    stroke: colour,
    "stroke-width": 1.75,
  });
  return shape("g", {}, body, numeral(facility, 10, colour));
}

/** @type {(facility: number) => SVGElement} where her report would move it */
export function ring(facility) {
  const colour = colourOf(facility);
  const body = shape("circle", {
    r: 9,
    fill: "#fff",
    stroke: colour,
    "stroke-width": 2,
    "stroke-dasharray": "3 2",
  });
  return shape("g", {}, body, numeral(facility, 11, colour));
}

export const square = () =>
  shape("rect", {
    x: -4,
    y: -4,
    width: 8,
    height: 8,
    fill: "#fff",
    stroke: ink,
    "stroke-width": 1.5,
  });

export const dot = (radius = 6) =>
  shape("circle", { r: radius, fill: people, "fill-opacity": 0.6 });

export const pickedDot = (radius = 6) =>
  shape("circle", {
    r: radius,
    fill: people,
    "fill-opacity": 0.45,
    stroke: ink,
    "stroke-width": 2.5,
  });

/** How far the head of a pin is above its point. */
export const pinHeight = 20;

export const pin = () =>
  shape(
    "g",
    {},
    shape("path", {
      d: "M0 0C-2-8-8-12-8-20a8 8 0 0 1 16 0C8-12 2-8 0 0z",
      fill: ink,
      stroke: "#fff",
      "stroke-width": 1.5,
    }),
    shape("circle", { cy: -pinHeight, r: 3, fill: "#fff" }),
  );

/**
 * @param {SVGElement} symbol
 * @param {string} [viewBox]
 * @returns {SVGElement} a picture of it, to stand in a line of text
 */
export function icon(symbol, viewBox = "-12 -12 24 24") {
  return shape("svg", { class: "icon", viewBox, "aria-hidden": "true" }, symbol);
}
