// Turns the mouse, the wheel and fingers into drags, pans and zooms.

/** @import { Pair } from "./types.js" */

/**
 * @typedef {{move: (to: Pair) => void, drop: () => void}} Grip
 *
 * @typedef {object} Surface
 * @property {(at: Pair, reach: number) => Grip | undefined} grab takes hold of what is there
 * @property {(at: Pair) => void} tap is told of a click on nothing
 * @property {(at: Pair) => void} hover
 * @property {(right: number, down: number) => void} pan
 * @property {(factor: number, about: Pair) => void} zoom
 */

/** A press that strays less, in pixels, is a click. */
const slack = 4;

/** How far from a mark a press may land, in pixels. */
export const mouseReach = 4;
const fingerReach = 12;

/** @type {(a: Pair, b: Pair) => number} */
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * @param {HTMLElement} element
 * @param {Surface} surface
 */
export function wireGestures(element, surface) {
  /** @type {Map<number, Pair>} the pointers that are down */
  const pointers = new Map();
  /** @type {{start: Pair, moved: boolean, grip?: Grip}} */
  let press = { start: [0, 0], moved: false };

  /** @type {(event: MouseEvent) => Pair} */
  const pixelOf = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const start = pixelOf(event);
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, start);
    if (pointers.size === 1) {
      press = {
        start,
        moved: false,
        grip: surface.grab(start, event.pointerType === "touch" ? fingerReach : mouseReach),
      };
      return;
    }
    if (press.moved) press.grip?.drop();
    press = { start, moved: true }; // a second finger makes it a pinch
  });

  element.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!from) return surface.hover(to);
    if (!press.moved && apart(press.start, to) < slack) return;
    press.moved = true;
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      surface.pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
      surface.zoom(apart(to, other) / (apart(from, other) || 1), [
        (to[0] + other[0]) / 2,
        (to[1] + other[1]) / 2,
      ]);
    } else if (press.grip) {
      press.grip.move(to);
    } else {
      surface.pan(to[0] - from[0], to[1] - from[1]);
    }
  });

  /** @param {PointerEvent} event */
  const lift = (event) => {
    if (!pointers.delete(event.pointerId) || pointers.size > 0) return;
    if (press.moved) press.grip?.drop();
    else if (!press.grip && event.type === "pointerup") surface.tap(press.start);
  };
  element.addEventListener("pointerup", lift);
  element.addEventListener("pointercancel", lift);

  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      const doubling = event.ctrlKey ? 80 : 300; // a pinch on a touchpad comes in small steps, with Ctrl
      surface.zoom(2 ** (-pixels / doubling), pixelOf(event));
    },
    { passive: false },
  );
}
