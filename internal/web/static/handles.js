// The things on the map that can be moved: finding them under a pointer, and the
// three that the keyboard reaches, which are the person and the site in hand, and
// her report.

import { commit, move, nudge } from "./actions.js";
import { find, set, shape } from "./dom.js";
import { apart } from "./gestures.js";
import { around, meet } from "./layout.js";
import { radii } from "./paint.js";
import { nameOf, pick, state, whereIs } from "./state.js";
import { pickedDot, pin, pinHeight, square } from "./symbols.js";
import { tryPoint } from "./trial.js";

/** @import { Grip } from "./gestures.js" */
/** @import { Box } from "./layout.js" */
/** @import { Kind, Pair } from "./types.js" */
/** @import { View } from "./view.js" */
/** @typedef {{kind: Kind | "report", index: number}} Target */

const elements = {
  agents: find("#person-handle", SVGGElement),
  sites: find("#site-handle", SVGGElement),
  report: find("#report-handle", SVGGElement),
};
const kinds = /** @type {const} */ (["agents", "sites", "report"]);

/** @type {(kind: Target["kind"]) => Target} */
const inHand = (kind) => ({ kind, index: kind === "report" ? 0 : state.picked[kind] });

/** @type {(target: Target) => Pair | undefined} */
function pointOf({ kind, index }) {
  if (kind !== "report") return whereIs(kind, index).point;
  return (state.lying && state.ground?.movable && (state.pin ?? state.trial?.point)) || undefined;
}

/** @type {(target: Target) => string} */
export const titleOf = ({ kind, index }) =>
  kind === "report" ? "Her report" : nameOf(kind, index);

/** @param {View} view */
export function showHandles(view) {
  const radius = Math.max(radii(view)(state.sheet.agents[state.picked.agents]), 5);
  const symbols = { agents: pickedDot(radius), sites: square(), report: pin() };
  for (const kind of kinds) {
    const point = pointOf(inHand(kind));
    elements[kind].toggleAttribute("hidden", !point);
    if (!point) continue;
    set(elements[kind], {
      transform: `translate(${view.toScreen(point).join(" ")})`,
      "aria-label": titleOf(inHand(kind)),
    });
    elements[kind].replaceChildren(
      shape("circle", { class: "halo", r: radius + 9 }),
      symbols[kind],
    );
  }
}

/**
 * @param {View} view
 * @param {Kind} kind
 * @param {Pair} at
 * @returns {{index: number, gap: number}} the row nearest to a pixel
 */
export function nearest(view, kind, at) {
  let best = { index: 0, gap: Infinity };
  for (const [index, { point }] of state.sheet[kind].entries()) {
    const gap = point ? apart(view.toScreen(point), at) : Infinity;
    if (gap < best.gap) best = { index, gap };
  }
  return best;
}

/**
 * @param {View} view
 * @param {Map<number, Box>} badges
 * @param {Pair} at
 * @param {number} reach
 * @returns {Target | undefined} what is under a pointer; of a person and a site, what is in hand
 */
export function targetAt(view, badges, at, reach) {
  /** @type {(target: Target, size: number, above?: number) => boolean} */
  const hits = (target, size, above = 0) => {
    const point = pointOf(target);
    return Boolean(point && apart(view.toScreen(point), [at[0], at[1] + above]) <= size + reach);
  };
  if (hits(inHand("report"), 8, pinHeight)) return inHand("report");
  if (hits(inHand("agents"), 3)) return inHand("agents");
  for (const [index, box] of badges) {
    if (meet(box, around(at, 1))) return { kind: "sites", index };
  }
  const [site, person] = [nearest(view, "sites", at), nearest(view, "agents", at)];
  if (site.gap <= 4 + reach && site.gap <= person.gap + 4)
    return { kind: "sites", index: site.index };
  const radius = radii(view)(state.sheet.agents[person.index]);
  return person.gap <= radius + reach ? { kind: "agents", index: person.index } : undefined;
}

/**
 * @param {View} view
 * @param {Target} target
 * @param {Pair} at where it was taken hold of
 * @returns {Grip | undefined} none if it cannot be moved
 */
export function grip(view, target, at) {
  const { kind, index } = target;
  if (kind !== "report") pick(kind, index);
  const point = pointOf(target);
  if (!point || !state.ground?.movable) return undefined;
  const [x, y] = view.toScreen(point);
  return {
    move: (to) => {
      const moved = view.toPoint([x + to[0] - at[0], y + to[1] - at[1]]);
      if (kind === "report") tryPoint(moved);
      else move(kind, index, { point: moved });
    },
    drop: () => void (kind !== "report" && commit()),
  };
}

/**
 * Handles a key on one of the three handles.
 * @param {View} view
 * @param {KeyboardEvent} event
 * @param {Pair | undefined} arrow the direction of the key, if it is an arrow
 * @returns {boolean} whether the key was used
 */
export function pressOnHandle(view, event, arrow) {
  const kind = kinds.find((name) => elements[name] === event.target);
  const point = kind && pointOf(inHand(kind));
  const turn = { PageDown: 1, PageUp: -1 }[event.key];
  if (!kind || !point) return false;
  if (turn && kind !== "report") {
    const count = state.sheet[kind].length;
    pick(kind, (state.picked[kind] + turn + count) % count);
  } else if (arrow && state.ground?.movable) {
    const [x, y] = view.toScreen(point);
    const step = event.shiftKey ? 40 : 5;
    const to = view.toPoint([x + arrow[0] * step, y + arrow[1] * step]);
    if (kind === "report") tryPoint(to);
    else nudge(kind, state.picked[kind], { point: to });
  } else {
    return false;
  }
  const now = view.toScreen(pointOf(inHand(kind)) ?? point);
  if (!view.shows(now, 12)) view.pan(view.width / 2 - now[0], view.height / 2 - now[1]);
  return true;
}
