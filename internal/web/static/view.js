// Which part of the map is shown, and where a point falls on the screen.
//
// A point is projected onto a flat sheet: the plane as it is, and the globe by
// Mercator's projection, which keeps shapes. The view then scales and shifts that.

/** @import { Pair } from "./types.js" */

const radians = Math.PI / 180;
const kmPerDegree = 6371.0088 * radians;
const highestLatitude = 85;

/** How far the view may zoom out from the whole map, and in. */
const leastZoom = 1 / 4;
const mostZoom = 2000;

export class View {
  width = 1;
  height = 1;
  /** Pixels for each unit of the sheet. */
  scale = 1;
  /** @type {Pair} the point of the sheet that is in the middle */
  centre = [0, 0];
  /** Whether the user has panned or zoomed since the last fit. */
  moved = false;
  #fitted = 1;

  /**
   * @param {boolean} planar
   * @param {Pair} origin any point of the map; a canvas keeps few digits, so the sheet counts from there
   */
  constructor(planar, origin) {
    this.planar = planar;
    this.origin = origin;
    this.originNorthing = this.#northing(origin[1]);
  }

  /** @param {number} y */
  #northing(y) {
    if (this.planar) return y;
    const latitude = Math.min(Math.max(y, -highestLatitude), highestLatitude);
    return Math.asinh(Math.tan(latitude * radians)) / radians;
  }

  /** @type {(x: number) => number} a longitude between -180 and 180 */
  #wrap = (x) => (this.planar ? x : x - 360 * Math.round(x / 360));

  /** @type {(point: Pair) => Pair} */
  project = ([x, y]) => [this.#wrap(x - this.origin[0]), this.originNorthing - this.#northing(y)];

  /** @type {(point: Pair) => Pair} */
  toScreen = (point) => {
    const [x, y] = this.project(point);
    return [
      this.width / 2 + (x - this.centre[0]) * this.scale,
      this.height / 2 + (y - this.centre[1]) * this.scale,
    ];
  };

  /** @type {(pixel: Pair) => Pair} the point there, with the digits that a pixel can tell */
  toPoint = ([left, top]) => {
    const x = this.origin[0] + this.centre[0] + (left - this.width / 2) / this.scale;
    const northing = this.originNorthing - this.centre[1] - (top - this.height / 2) / this.scale;
    const y = this.planar ? northing : Math.atan(Math.sinh(northing * radians)) / radians;
    const decimals = Math.min(Math.max(Math.ceil(Math.log10(this.scale)) + 1, 0), 9);
    return [Number(this.#wrap(x).toFixed(decimals)), Number(y.toFixed(decimals))];
  };

  /** @returns {number} the length of a pixel in the middle: in km on the globe */
  lengthOfPixel() {
    if (this.planar) return 1 / this.scale;
    const [, latitude] = this.toPoint([this.width / 2, this.height / 2]);
    return (kmPerDegree * Math.cos(latitude * radians)) / this.scale;
  }

  /**
   * Shows all of some points.
   * @param {Iterable<Pair>} points
   * @param {number} margin in pixels
   */
  fit(points, margin) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const point of points) {
      const [x, y] = this.project(point);
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    }
    const scale = Math.min(
      (this.width - 2 * margin) / (right - left),
      (this.height - 2 * margin) / (bottom - top),
    );
    this.scale = this.#fitted = Number.isFinite(scale) && scale > 0 ? scale : this.width;
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    this.moved = false;
  }

  /** @type {(right: number, down: number) => void} moves the map by so many pixels */
  pan = (right, down) => {
    this.centre = [this.centre[0] - right / this.scale, this.centre[1] - down / this.scale];
    this.moved = true;
  };

  /**
   * @param {number} factor
   * @param {Pair} [about] the pixel that stays where it is
   */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = Math.min(
      Math.max(this.scale * factor, this.#fitted * leastZoom),
      this.#fitted * mostZoom,
    );
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** @type {(pixel: Pair, margin?: number) => boolean} whether it is that far inside the edge */
  shows = ([x, y], margin = 0) =>
    x >= margin && y >= margin && x <= this.width - margin && y <= this.height - margin;
}
