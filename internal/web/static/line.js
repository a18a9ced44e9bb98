// The picture of a line, on which people and sites can be moved.

import { commit, move, nudge, redecide } from "./actions.js";
import { across, draw, find, set, shape } from "./dom.js";
import { nameOf, on, pick, state, whereIs } from "./state.js";

/** @import { Kind, Row } from "./types.js" */
/** @typedef {{kind: Kind, index: number}} Handle */

const holder = find("#line", HTMLElement);

/** Beyond so many handles, Tab passes over the sites. */
const mostTabStops = 120;

/** A press that strays less, in pixels, is a click. */
const slack = 3;

/** @type {Record<string, number>} */
const stepsOfKey = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

let scale = { low: 0, high: 1, step: "1", width: 1, margin: 0 };

/** @type {Map<EventTarget, Handle>} those of the picture that is shown */
const handles = new Map();

/** @type {(Handle & {start: number, moved: boolean}) | null} */
let drag = null;

/** @type {(target: EventTarget | null) => Handle | undefined} */
function handleAt(target) {
  const group = target instanceof Element && target.closest("[data-agent], [data-site]");
  return group ? handles.get(group) : undefined;
}

function showLine() {
  const { picture, scale: next, order = [] } = state.decision ?? {};
  const focused = handleAt(document.activeElement);
  handles.clear();
  if (!picture || !next) return;
  scale = { ...next, low: Number(next.low), high: Number(next.high) };
  draw(holder, picture);
  holder.firstElementChild?.setAttribute("role", "group");
  const groups = holder.querySelectorAll("[data-agent], [data-site]");
  for (const group of groups) {
    if (!(group instanceof SVGElement)) continue;
    const { agent, site } = group.dataset;
    /** @type {Handle} */
    const handle = agent
      ? { kind: "agents", index: Number(agent) }
      : { kind: "sites", index: order[Number(site)] ?? 0 };
    handles.set(group, handle);
    const isDragged = handle.kind === drag?.kind && handle.index === drag.index;
    if (drag?.moved && !isDragged) continue; // the picture lasts only a moment
    describe(group, handle, groups.length <= mostTabStops || handle.kind === "agents");
    if (handle.kind === focused?.kind && handle.index === focused.index)
      group.focus({ preventScroll: true });
  }
  followMove();
}

/**
 * Makes a handle a slider, for the keyboard and for screen readers.
 * @param {SVGElement} group
 * @param {Handle} handle
 * @param {boolean} isTabStop
 */
function describe(group, { kind, index }, isTabStop) {
  const name = nameOf(kind, index);
  group.classList.toggle("selected", kind === "agents" && index === state.picked.agents);
  set(group, {
    role: "slider",
    tabindex: isTabStop ? 0 : -1,
    "aria-label": name,
    "aria-valuemin": scale.low,
    "aria-valuemax": scale.high,
    "aria-valuenow": whereIs(kind, index).position ?? "",
    "aria-valuetext": `${state.sheet[kind][index]?.label} ${state.sheet.unit}`,
  });
  group.prepend(shape("title", {}, name));
}

/** Draws the row that is on its way where it is now, however long the answer takes. */
function followMove() {
  const { moving } = state;
  if (moving?.position === undefined) return;
  const share = (Number(moving.position) - scale.low) / (scale.high - scale.low);
  const x = scale.margin + share * (scale.width - 2 * scale.margin);
  for (const [group, { kind, index }] of handles) {
    if (kind !== moving.table || index !== moving.index || !(group instanceof SVGGElement))
      continue;
    const box = group.getBBox();
    set(group, { transform: `translate(${x - box.x - box.width / 2})` });
  }
}

/**
 * @param {number} position
 * @returns {string} the nearest round position
 */
function snap(position) {
  const step = Number(scale.step);
  return (Math.round(position / step) * step).toFixed(scale.step.split(".")[1]?.length ?? 0);
}

/**
 * @param {PointerEvent} event
 * @returns {number} the position under the pointer
 */
function positionAt(event) {
  const x = Math.min(Math.max(across(holder, event), 0), scale.width);
  return (
    scale.low + ((x - scale.margin) / (scale.width - 2 * scale.margin)) * (scale.high - scale.low)
  );
}

/**
 * @param {PointerEvent} event
 * @returns {Handle | undefined} the person nearest to a click on a lane
 */
function nearestInLane(event) {
  const lane = event.target instanceof SVGElement && event.target.dataset.lane;
  if (!lane) return undefined;
  /** @type {(row: Row) => boolean} a lane is named by its needs, as bits */
  const inLane = ({ needs = [] }) =>
    lane === "any" || needs.reduce((bits, f) => bits + 2 ** f, 0) === Number(lane);
  const x = positionAt(event);
  const gaps = state.sheet.agents.map((row) =>
    inLane(row) ? Math.abs(Number(row.position) - x) : Infinity,
  );
  return { kind: "agents", index: gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b))) };
}

function wirePointer() {
  holder.addEventListener("pointerdown", (event) => {
    const handle = handleAt(event.target) ?? nearestInLane(event);
    if (!handle || event.button !== 0) return;
    event.preventDefault();
    holder.setPointerCapture(event.pointerId);
    drag = { ...handle, start: event.clientX, moved: false };
    pick(handle.kind, handle.index);
  });
  holder.addEventListener("pointermove", (event) => {
    if (!drag || (!drag.moved && Math.abs(event.clientX - drag.start) < slack)) return;
    drag.moved = true;
    const position = snap(positionAt(event));
    if (position !== state.moving?.position) move(drag.kind, drag.index, { position });
  });
  holder.addEventListener("lostpointercapture", (event) => {
    if (event.target !== holder) return; // a touch first captures what it lands on
    if (drag?.moved) commit();
    drag = null;
  });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const handle = handleAt(event.target);
  const steps = stepsOfKey[event.key];
  if (!handle || (!steps && event.key !== "Enter")) return;
  event.preventDefault();
  pick(handle.kind, handle.index);
  if (!steps) return;
  const from = Number(whereIs(handle.kind, handle.index).position);
  const position = snap(from + steps * (event.shiftKey ? 10 : 1) * Number(scale.step));
  nudge(handle.kind, handle.index, { position });
}

export function wireLine() {
  wirePointer();
  holder.addEventListener("keydown", onKey);
  on(["opened"], () => {
    holder.replaceChildren();
    find("#line-part", HTMLElement).hidden = state.sheet.space !== "line";
  });
  on(["decided"], showLine);
  on(["moving"], followMove);
  on(["picked"], () => state.sheet.space === "line" && redecide()); // a histogram draws only her
}
