// Draws what changes with each decision over the map: the facilities, the labels and
// the scale bar.

import { set, shape } from "./dom.js";
import { around, Layout, middleOf, nearestIn, rowSides, widthOf } from "./layout.js";
import { radii } from "./paint.js";
import { nameOf, state, whereIs } from "./state.js";
import { diamond, disc, ink, pinHeight, ring } from "./symbols.js";

/** @import { Box } from "./layout.js" */
/** @import { Kind, Pair } from "./types.js" */
/** @import { View } from "./view.js" */

const badgeSize = 21;
const badgesInRow = 5;
const longestLabel = 28;

/** Beyond so many in view, the names of plain sites or of people would hide the map. */
const mostLabels = 40;
const fullWidth = 800; // of a map that has room for so many

/** The most people, or stretches of road, that are looked at in each frame of a drag. */
const mostSearched = 1500;

/** The fonts by class, as in style.css. */
const fonts = {
  chosen: "bold 13px",
  site: "12px",
  picked: "italic bold 12px",
  person: "italic 11px",
};

/** @returns {Map<number, SVGElement[]>} the symbols at each site that has any, the chosen sites first */
function symbolsBySite() {
  const { decision, trial, lying, sheet } = state;
  /** @type {Map<number, SVGElement[]>} */
  const all = new Map();
  /** @type {(site: number, symbol: SVGElement) => unknown} */
  const add = (site, symbol) => all.set(site, [...(all.get(site) ?? []), symbol]);
  decision?.chosen.forEach((site, f) => add(site, disc(f)));
  if (lying) trial?.chosen.forEach((site, f) => site !== decision?.chosen[f] && add(site, ring(f)));
  else decision?.optimum.forEach((site, f) => sheet.built[f] === -1 && add(site, diamond(f)));
  return all;
}

/** The marks of one frame. */
export class Marks {
  /** @type {SVGElement[]} */
  leaders = [];
  /** @type {SVGElement[]} */
  shapes = [];
  /** @type {Map<number, Box>} the room of each site's symbols */
  badges = new Map();

  /**
   * @param {View} view
   * @param {Box} buttons the room that the map's buttons take
   */
  constructor(view, buttons) {
    this.view = view;
    this.layout = new Layout(view);
    this.layout.taken.push(buttons);
    this.#scaleBar();
    const sites = this.#inView("sites");
    for (const [site, symbols] of symbolsBySite()) this.#badge(site, sites.get(site), symbols);
    if (sites.size <= 5 * mostLabels)
      this.layout.taken.push(...[...sites.values()].map((at) => around(at, 9)));
    this.#pin();
    this.#avoidRoads();
    this.#labels(sites);
  }

  /** Keeps room for the pin of her report, and leads from it to where it joins a road. */
  #pin() {
    const joins = state.lying && state.trial?.point;
    if (!joins) return;
    const [x, y] = this.view.toScreen(state.pin ?? joins);
    this.layout.taken.push(around([x, y - pinHeight], 18));
    this.#leader([x, y], this.view.toScreen(joins));
  }

  /** Keeps labels off the roads, unless those are so dense that no side is better. */
  #avoidRoads() {
    const roads = state.ground?.roads ?? [];
    if (roads.length > mostSearched) return;
    for (const [x = 0, y = 0] of roads)
      this.layout.avoided.push(around(this.view.toScreen([x, y]), 2));
  }

  /**
   * @param {Kind} kind
   * @param {Iterable<number>} [indexes]
   * @returns {Map<number, Pair>} the pixel of each of those rows that can be seen
   */
  #inView(kind, indexes = state.sheet[kind].keys()) {
    const pixels = new Map();
    for (const index of indexes) {
      const { point } = whereIs(kind, index);
      const at = point && this.view.toScreen(point);
      if (at && this.view.shows(at)) pixels.set(index, at);
    }
    return pixels;
  }

  /**
   * @param {Pair} from
   * @param {Pair} to
   */
  #leader([x1, y1], [x2, y2]) {
    this.leaders.push(shape("line", { x1, y1, x2, y2, stroke: ink }));
  }

  /**
   * Puts the symbols of a site on it, or if others are in the way beside it.
   * @param {number} site
   * @param {Pair | undefined} at
   * @param {SVGElement[]} symbols
   */
  #badge(site, at, symbols) {
    if (!at) return;
    const width = Math.min(symbols.length, badgesInRow) * badgeSize;
    const height = Math.ceil(symbols.length / badgesInRow) * badgeSize;
    let box = this.layout.take(around(at, width, height));
    if (!box) {
      box = this.layout.beside(around(at, 0), [width, height], [22, 40, 60, 90], rowSides);
      if (!box) return;
      this.#leader(at, middleOf(box));
    }
    this.badges.set(site, box);
    for (const [i, symbol] of symbols.entries()) {
      const x = box.x + ((i % badgesInRow) + 0.5) * badgeSize;
      const y = box.y + (Math.floor(i / badgesInRow) + 0.5) * badgeSize;
      set(symbol, { transform: `translate(${x} ${y})` });
    }
    if (symbols.length > 1) {
      const plate = { rx: badgeSize / 2, fill: "#fff", stroke: ink, "stroke-width": 0.75 };
      this.shapes.push(
        shape("rect", { ...around(middleOf(box), width + 3, height + 3), ...plate }),
      );
    }
    this.shapes.push(...symbols);
  }

  /** @param {Map<number, Pair>} sites those in view */
  #labels(sites) {
    const { sheet, decision, picked } = state;
    const named = new Set(); // a village and the site in it need one label
    /** @type {(kind: Kind, index: number, anchor: Box, style: keyof typeof fonts) => void} */
    const label = (kind, index, anchor, style) => {
      const name = nameOf(kind, index);
      const key = `${name} ${whereIs(kind, index).point}`;
      if (!named.has(key) && this.#label(name, anchor, style)) named.add(key);
    };
    const radiusOf = radii(this.view);
    /** @type {(index: number, at: Pair) => Box} */
    const dot = (index, at) => around(at, 2 * Math.max(radiusOf(sheet.agents[index]), 4));
    const people = sheet.agents.length <= mostSearched ? this.#inView("agents") : new Map();
    for (const [index, at] of people) this.layout.avoided.push(dot(index, at));

    for (const [site, box] of this.badges) {
      const style = decision?.chosen.includes(site) ? "chosen" : "site";
      if (sheet.sites[site]?.name) label("sites", site, box, style);
    }
    for (const [index, at] of this.#inView("agents", [picked.agents])) {
      this.layout.taken.push(dot(index, at));
      label("agents", index, dot(index, at), "picked");
    }
    for (const [site, at] of sites) {
      const isWanted = site === picked.sites || sites.size <= mostLabels;
      if (isWanted && sheet.sites[site]?.name && !this.badges.has(site))
        label("sites", site, around(at, 9), "site");
    }
    if (people.size > mostLabels * Math.min(this.view.width / fullWidth, 1) ** 2) return;
    for (const [index, at] of people) this.layout.taken.push(dot(index, at));
    for (const [index, at] of people) {
      if (sheet.agents[index]?.name) label("agents", index, dot(index, at), "person");
    }
  }

  /**
   * @param {string} name
   * @param {Box} anchor
   * @param {keyof typeof fonts} style
   * @returns {boolean} whether there was room
   */
  #label(name, anchor, style) {
    const letters = [...name];
    const text =
      letters.length > longestLabel ? `${letters.slice(0, longestLabel - 1).join("")}…` : name;
    /** @type {Pair} */
    const size = [widthOf(text, fonts[style]) + 4, 16];
    let box = this.layout.beside(anchor, size, [1]);
    if (!box && (style === "chosen" || style === "picked")) {
      box = this.layout.beside(anchor, size, [12, 26, 44]);
      const [x, y] = middleOf(anchor);
      if (box) this.#leader([x, y], nearestIn(box, [x, y]));
    }
    if (box)
      this.shapes.push(
        shape("text", { class: `label ${style}`, x: box.x + 2, y: box.y + 12 }, text),
      );
    return Boolean(box);
  }

  /** Draws a round length, of at most a quarter of the map's width. */
  #scaleBar() {
    const { view } = this;
    const most = Math.min(view.width / 4, 140) * view.lengthOfPixel();
    const power = 10 ** Math.floor(Math.log10(most));
    const length = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
    const unit = state.ground?.unit ?? "";
    const [amount, name] = unit === "km" && length < 1 ? [length * 1000, "m"] : [length, unit];
    const text = `${amount.toLocaleString("en", { maximumSignificantDigits: 3 })} ${name}`;
    const [x, y, width] = [12, view.height - 12, length / view.lengthOfPixel()];
    const bar = { d: `M${x} ${y - 5}v5h${width}v-5`, fill: "none" };
    this.shapes.push(
      shape("path", { ...bar, stroke: "#fff", "stroke-width": 4 }),
      shape("path", { ...bar, stroke: ink, "stroke-width": 1.5 }),
      shape("text", { id: "scale", class: "label site", x: x + 5, y: y - 6 }, text),
    );
    this.layout.taken.push({
      x: 0,
      y: y - 22,
      width: x + Math.max(width, widthOf(text, fonts.site) + 5) + 4,
      height: 34,
    });
  }
}
