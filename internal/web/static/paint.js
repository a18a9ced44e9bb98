// Paints all of the map that stays still during a drag: the roads, the colours of
// the lies, and the people and sites that are not in hand.

import { state } from "./state.js";
import { ink, people, road, shadeColour } from "./symbols.js";

/** @import { Lies, Row } from "./types.js" */
/** @import { View } from "./view.js" */
/** @typedef {CanvasRenderingContext2D} Brush */

/** @type {WeakMap<object, Path2D[]>} the roads of a ground, and of each shade of some lies */
const paths = new WeakMap();

/**
 * @param {View} view
 * @param {object} key
 * @param {(road: number) => number | undefined} groupOf
 * @returns {Path2D[]} the roads in groups, on the view's sheet
 */
function roadPaths(view, key, groupOf) {
  const known = paths.get(key);
  if (known) return known;
  /** @type {Path2D[]} */
  const groups = [];
  for (const [index, line] of (state.ground?.roads ?? []).entries()) {
    const group = groupOf(index) ?? -1;
    if (group < 0) continue;
    const path = (groups[group] ??= new Path2D());
    for (let i = 0; i < line.length; i += 2) {
      const at = view.project([line[i] ?? 0, line[i + 1] ?? 0]);
      if (i === 0) path.moveTo(...at);
      else path.lineTo(...at);
    }
  }
  paths.set(key, groups);
  return groups;
}

/**
 * @param {Brush} brush
 * @param {View} view
 * @param {Path2D | undefined} path
 * @param {string} colour
 * @param {number} width in pixels
 */
function stroke(brush, view, path, colour, width) {
  if (!path) return;
  brush.save();
  brush.translate(view.width / 2, view.height / 2);
  brush.scale(view.scale, view.scale);
  brush.translate(-view.centre[0], -view.centre[1]);
  Object.assign(brush, {
    strokeStyle: colour,
    lineWidth: width / view.scale,
    lineCap: "round",
    lineJoin: "round",
  });
  brush.stroke(path);
  brush.restore();
}

/** @type {(brush: Brush, view: View) => void} */
function paintRoads(brush, view) {
  const { ground, lies } = state;
  if (!ground) return;
  const manyRoads = 1500; // from which thinner lines read better
  const width = ground.roads.length > manyRoads ? 1.1 : 2;
  stroke(brush, view, roadPaths(view, ground, () => 0)[0], road, width);
  if (!lies || lies.grid || lies.names) return;
  const groups = roadPaths(view, lies, (index) => lies.parts[index]);
  for (const [i, { level }] of [...lies.shades.entries()].reverse()) {
    if (level > 0) stroke(brush, view, groups[i], ink, 2 * width + 4);
    stroke(
      brush,
      view,
      groups[i],
      shadeColour(level),
      level > 0 ? 2 * width + 2.5 : 1.5 * width + 1,
    );
  }
}

/** @type {(brush: Brush, view: View, lies: Lies) => void} */
function paintGrid(brush, view, { grid, parts, shades }) {
  if (!grid) return;
  const { corner, cell, columns } = grid;
  /** @type {(column: number, row: number) => number[]} whole pixels, so that cells leave no seams */
  const cornerOf = (column, row) =>
    view.toScreen([corner[0] + column * cell[0], corner[1] + row * cell[1]]).map(Math.round);
  for (const [i, part] of parts.entries()) {
    const level = shades[part]?.level;
    if (level === undefined) continue;
    const [column, row] = [i % columns, Math.floor(i / columns)];
    const [left = 0, bottom = 0] = cornerOf(column, row);
    const [right = 0, top = 0] = cornerOf(column + 1, row + 1);
    if (right < left) continue; // it lies across the edge of the sheet
    Object.assign(brush, { fillStyle: shadeColour(level), globalAlpha: level > 0 ? 0.9 : 0.5 });
    brush.fillRect(left, top, right - left, bottom - top);
    brush.fillStyle = ink;
    if (level > 0) brush.fillRect((left + right) / 2 - 1, (top + bottom) / 2 - 1, 2, 2);
  }
  brush.globalAlpha = 1;
}

/** @type {WeakMap<Row[], number>} */
const heaviest = new WeakMap();

/**
 * @param {View} view
 * @returns {(row: Row | undefined) => number} the radius of a person's dot, whose area is her weight
 */
export function radii(view) {
  const { agents } = state.sheet;
  const most =
    heaviest.get(agents) ?? agents.reduce((a, row) => Math.max(a, Number(row.amount)), 0);
  heaviest.set(agents, most);
  const room = Math.sqrt((view.width * view.height) / agents.length) / 7;
  const largest = Math.min(room, most === 1 ? 5 : 16);
  return (row) => Math.max(largest * Math.sqrt(Number(row?.amount) / most), 1.5);
}

/** @type {(brush: Brush, view: View, rows: Row[]) => void} lines to where rows join the roads */
function paintJoins(brush, view, rows) {
  const mostJoins = 500;
  if (rows.length > mostJoins) return;
  brush.beginPath();
  for (const { point, joins, left_out: leftOut } of rows) {
    if (!point || !joins || leftOut) continue;
    brush.moveTo(...view.toScreen(point));
    brush.lineTo(...view.toScreen(joins));
  }
  Object.assign(brush, { strokeStyle: "#7d8890", lineWidth: 0.75 });
  brush.setLineDash([2, 2]);
  brush.stroke();
  brush.setLineDash([]);
}

/** @type {(brush: Brush, view: View) => void} */
function paintPeople(brush, view) {
  const { sheet, lies, picked } = state;
  const radiusOf = radii(view);
  const levels = new Map(
    lies?.names?.map((name, i) => [name, lies.shades[lies.parts[i] ?? -1]?.level]),
  );
  for (const [index, row] of sheet.agents.entries()) {
    if (!row.point || index === picked.agents) continue;
    const at = view.toScreen(row.point);
    const radius = radiusOf(row);
    if (!view.shows(at, -radius)) continue;
    const level = levels.get(row.label);
    const counts = row.amount !== "0" && !row.left_out;
    brush.beginPath();
    brush.arc(...at, level === undefined ? radius : Math.max(radius, 4), 0, 2 * Math.PI);
    brush.fillStyle = level === undefined ? people : shadeColour(level);
    brush.globalAlpha = level !== undefined ? 1 : lies ? 0.35 : 0.6;
    if (counts) brush.fill();
    const isOutlined = !counts || (level ?? 0) > 0;
    Object.assign(brush, {
      strokeStyle: isOutlined ? ink : "#fff",
      lineWidth: isOutlined ? 1.25 : 0.75,
    });
    if (isOutlined || radius > 3) brush.stroke();
  }
  brush.globalAlpha = 1;
}

/** @type {(brush: Brush, view: View) => void} */
function paintSites(brush, view) {
  const { sheet, picked } = state;
  const half = sheet.sites.length > 200 ? 2 : 4;
  Object.assign(brush, { fillStyle: "#fff", lineWidth: half * 0.375 });
  for (const [index, row] of sheet.sites.entries()) {
    if (!row.point || index === picked.sites) continue;
    const [x, y] = view.toScreen(row.point);
    brush.strokeStyle = row.amount === "0" || row.left_out ? road : ink;
    brush.fillRect(x - half, y - half, 2 * half, 2 * half);
    brush.strokeRect(x - half, y - half, 2 * half, 2 * half);
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 */
export function paint(canvas, view) {
  const brush = canvas.getContext("2d");
  if (!brush) return;
  canvas.width = Math.round(view.width * devicePixelRatio);
  canvas.height = Math.round(view.height * devicePixelRatio);
  brush.scale(devicePixelRatio, devicePixelRatio);
  if (state.lies) paintGrid(brush, view, state.lies);
  paintRoads(brush, view);
  paintJoins(brush, view, state.sheet.agents);
  paintJoins(brush, view, state.sheet.sites);
  paintPeople(brush, view);
  paintSites(brush, view);
}
