// The picture of the line, on which people and sites can be moved.

import { across, draw, find } from "./dom.js";
import { nameOf, state } from "./state.js";

/** @typedef {{kind: import("./state.js").Kind, index: number}} Handle */

const holder = find("#line", HTMLElement);

/** @type {import("./api.js").Scale} */
let scale = { low: "0", high: "1", step: "1", width: 1, margin: 0 };

/** @type {(Handle & {start: number, moved: boolean}) | null} */
let drag = null;

/** @type {(Handle & {position: string}) | null} the handle that the keyboard last moved */
let nudged = null;

/** @returns {{width: number, frame?: string[]}} what to ask of the next picture */
export function view() {
  return { width: holder.clientWidth, frame: drag ? [scale.low, scale.high] : undefined };
}

/**
 * @param {EventTarget | null} target
 * @returns {Handle | null}
 */
function handleAt(target) {
  const group = target instanceof Element ? target.closest("[data-agent], [data-site]") : null;
  if (!(group instanceof SVGElement)) return null;
  const { agent, site } = group.dataset;
  return agent ? { kind: "agents", index: Number(agent) } : { kind: "sites", index: Number(site) };
}

/**
 * @param {string} picture
 * @param {import("./api.js").Scale} newScale
 */
export function showLine(picture, newScale) {
  let focused = handleAt(document.activeElement);
  if (focused && nudged?.kind === "sites") { // sites are kept in order, so one may have passed another
    const { position } = nudged;
    if (state.sheet.sites[focused.index]?.position !== position) {
      focused = { kind: "sites", index: state.sheet.sites.findIndex((site) => Number(site.position) === Number(position)) };
    }
  }
  scale = newScale;
  draw(holder, picture);
  holder.firstElementChild?.setAttribute("role", "group");
  const groups = holder.querySelectorAll("[data-agent], [data-site]");
  for (const group of groups) {
    const handle = handleAt(group);
    const row = handle && state.sheet[handle.kind][handle.index];
    if (!handle || !row || !(group instanceof SVGElement)) continue;
    group.classList.toggle("selected", handle.kind === "agents" && handle.index === state.person);
    const attributes = {
      role: "slider", tabindex: groups.length > 120 && handle.kind === "sites" ? "-1" : "0", "aria-label": nameOf(handle.kind, handle.index),
      "aria-valuemin": scale.low, "aria-valuemax": scale.high, "aria-valuenow": row.position, "aria-valuetext": `${row.label} ${state.sheet.unit}`,
    };
    for (const [name, value] of Object.entries(attributes)) group.setAttribute(name, value);
    group.prepend(Object.assign(document.createElementNS(group.namespaceURI, "title"), { textContent: attributes["aria-label"] }));
    if (handle.kind === focused?.kind && handle.index === focused.index) group.focus({ preventScroll: true });
  }
}

/**
 * @param {number} position
 * @returns {string} the nearest round position
 */
function snap(position) {
  const step = Number(scale.step);
  return String(Number((Math.round(position / step) * step).toFixed(scale.step.split(".")[1]?.length ?? 0)));
}

/**
 * @param {PointerEvent} event
 * @returns {number} the position under the pointer
 */
function positionAt(event) {
  const x = Math.min(Math.max(across(holder, event), 0), scale.width);
  return Number(scale.low) + ((x - scale.margin) / (scale.width - 2 * scale.margin)) * (Number(scale.high) - Number(scale.low));
}

/**
 * @param {PointerEvent} event
 * @returns {Handle | null} the person nearest to a click on a lane
 */
function nearestInLane(event) {
  if (!(event.target instanceof SVGElement) || !event.target.dataset.lane) return null;
  const need = Number(event.target.dataset.lane);
  const x = positionAt(event);
  const gaps = state.sheet.agents.map((row) => (row.need === need ? Math.abs(Number(row.position) - x) : Infinity));
  return { kind: "agents", index: gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b))) };
}

/**
 * @param {{preview: () => void, commit: () => void, select: (person: number) => void}} on
 *   is told of a move in progress, of one that has ended, and of a choice of person
 */
export function wireLine(on) {
  /** @type {(handle: Handle, position: number) => string} */
  const move = ({ kind, index }, position) => {
    const row = state.sheet[kind][index];
    return row ? (row.position = snap(position)) : "";
  };
  holder.addEventListener("pointerdown", (event) => {
    const handle = handleAt(event.target) ?? nearestInLane(event);
    if (!handle || event.button !== 0) return;
    event.preventDefault();
    holder.setPointerCapture(event.pointerId);
    drag = { ...handle, start: event.clientX, moved: false };
    if (handle.kind === "agents") on.select(handle.index);
  });
  holder.addEventListener("pointermove", (event) => {
    if (!drag || (!drag.moved && Math.abs(event.clientX - drag.start) < 3)) return;
    drag.moved = true;
    holder.classList.add("dragging"); // a guide keeps up with the pointer, however long the answer takes
    holder.style.setProperty("--pointer", `${event.clientX - holder.getBoundingClientRect().left}px`);
    move(drag, positionAt(event));
    on.preview();
  });
  holder.addEventListener("lostpointercapture", (event) => {
    if (event.target !== holder) return; // a touch first captures what it lands on
    const moved = drag?.moved;
    drag = null;
    holder.classList.remove("dragging");
    if (moved) on.commit();
  });
  holder.addEventListener("keydown", (event) => {
    const handle = handleAt(event.target);
    const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 }[event.key];
    if (handle?.kind === "agents" && event.key === "Enter") on.select(handle.index);
    if (!handle || !steps) return;
    event.preventDefault();
    const from = Number(state.sheet[handle.kind][handle.index]?.position);
    nudged = { ...handle, position: move(handle, from + steps * (event.shiftKey ? 10 : 1) * Number(scale.step)) };
    on.commit();
  });
}
