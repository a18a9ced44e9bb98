// Finds room on the map for marks and labels, so that none covers another.

/** @import { Pair } from "./types.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/** @type {Pair[]} the sides on which a label may stand, the best first */
const labelSides = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** @type {Pair[]} those for a row of symbols, whose leader another row would hide at its side */
export const rowSides = [
  [0, -1],
  [0, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];

/** @type {(at: Pair, width: number, height?: number) => Box} */
export const around = ([x, y], width, height = width) => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

/** @type {(box: Box) => Pair} */
export const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];

/** @type {(box: Box, to: Pair) => Pair} */
export const nearestIn = (box, [x, y]) => [
  Math.min(Math.max(x, box.x), box.x + box.width),
  Math.min(Math.max(y, box.y), box.y + box.height),
];

/** @type {(a: Box, b: Box) => boolean} */
export const meet = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export class Layout {
  /** @type {Box[]} */
  taken = [];
  /** @type {Box[]} what is better left uncovered, such as roads */
  avoided = [];

  /** @param {{width: number, height: number}} size */
  constructor(size) {
    this.size = size;
  }

  /** @type {(box: Box) => boolean} whether it is on the map, and nothing is there */
  #isFree = (box) => {
    const { width, height } = this.size;
    const isInside =
      box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
    return isInside && !this.taken.some((other) => meet(box, other));
  };

  /** @type {(box: Box) => number} how much of what is avoided it would cover */
  #harm = (box) =>
    this.avoided.reduce((sum, other) => (meet(box, other) ? sum + other.width : sum), 0);

  /**
   * Takes a box, if it is free.
   * @param {Box} box
   * @returns {Box | undefined}
   */
  take(box) {
    if (!this.#isFree(box)) return undefined;
    this.taken.push(box);
    return box;
  }

  /**
   * Takes a box beside another, at the first of some distances at which there is room.
   * @param {Box} anchor
   * @param {Pair} size
   * @param {number[]} gaps
   * @param {Pair[]} [sides]
   * @returns {Box | undefined}
   */
  beside(anchor, [width, height], gaps, sides = labelSides) {
    const [x, y] = middleOf(anchor);
    for (const gap of gaps) {
      const [dx, dy] = [(anchor.width + width) / 2 + gap, (anchor.height + height) / 2 + gap];
      const boxes = sides.map(([right, down]) =>
        around([x + right * dx, y + down * dy], width, height),
      );
      // A later side must be clearly better, as a label at a corner may seem to be another's.
      const harms = boxes.map((box, rank) =>
        this.#isFree(box) ? this.#harm(box) + rank ** 2 : Infinity,
      );
      const least = Math.min(...harms);
      const best = boxes[harms.indexOf(least)];
      if (best && least < Infinity) return this.take(best);
    }
    return undefined;
  }
}

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {string} text
 * @param {string} font as in CSS, without the family
 * @returns {number}
 */
export function widthOf(text, font) {
  if (!ruler) return 0;
  ruler.font = `${font} Helvetica, Arial, sans-serif`;
  return ruler.measureText(text).width;
}
