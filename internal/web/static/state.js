// What the page knows: the instance as the user has edited it, and the rule.

import { find } from "./dom.js";

/**
 * Numbers stay strings here, so that no digit is lost.
 * @typedef {object} Row
 * @property {string} name
 * @property {string} position
 * @property {string} label the position as people write it
 * @property {string} amount the weight, or the capacity
 * @property {number} need 0 for every facility, or the number of the only one
 *
 * @typedef {object} Sheet
 * @property {string} description
 * @property {string[]} facilities
 * @property {string} axis
 * @property {string} unit
 * @property {Row | null} anchor
 * @property {Row[]} sites
 * @property {Row[]} agents
 * @property {number[][] | null} route
 * @property {string[]} warnings
 * @property {Record<Kind, string[]>} [headers]
 *
 * @typedef {"agents" | "sites"} Kind
 */

export const state = {
  /** @type {Sheet} */
  sheet: { description: "", facilities: [], axis: "number", unit: "", anchor: null, sites: [], agents: [], route: null, warnings: [] },
  /** The index of the person who tries to lie. */
  person: 0,
};

export const ruleForm = find("#rule", HTMLFormElement);

/**
 * @param {string} name
 * @returns {HTMLInputElement | HTMLSelectElement} a field of the rule
 */
export const field = (name) => /** @type {HTMLInputElement | HTMLSelectElement} */ (ruleForm.elements.namedItem(name));

/**
 * @param {Kind} kind
 * @param {number} index
 * @returns {string} what to call a row
 */
export function nameOf(kind, index) {
  return state.sheet[kind][index]?.name || `${kind === "agents" ? "Agent" : "Site"} ${index + 1}`;
}

const quote = JSON.stringify;

/**
 * Writes a plain decimal as a JSON number, and leaves all else for the server to read.
 * @param {string} text
 * @returns {string}
 */
const number = (text) => (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? text : quote(text));

/**
 * Writes the instance file. Agent i is on line i + 1, so messages point at her.
 * @param {Sheet} sheet
 * @param {boolean} withRoute which only a download draws; else two points say that there is one
 * @returns {string}
 */
export function instanceText(sheet, withRoute) {
  const needs = ["", ...sheet.facilities.map((name) => `,"needs":[${quote(name)}]`)];
  /** @type {(row: Row, key: string) => string} */
  const entry = (row, key) => { // the defaults are left out, as a drag sends all of this again and again
    const name = row.name && `,"name":${quote(row.name)}`;
    const amount = row.amount === "1" ? "" : `,"${key}":${number(row.amount)}`;
    return `{"position":${number(row.position)}${name}${amount}${needs[row.need]}}`;
  };
  const { description, facilities, axis, unit } = sheet;
  const outline = sheet.route && [sheet.route[0], sheet.route[sheet.route.length >> 1]];
  const rest = quote({ description, facilities, axis, unit, route: withRoute ? sheet.route : outline }).slice(1);
  return `{"agents":[${sheet.agents.map((row) => entry(row, "weight")).join(",\n")}],
"sites":[${sheet.sites.map((row) => entry(row, "capacity")).join(",\n")}],
"anchor":${sheet.anchor ? number(sheet.anchor.position) : "null"},${rest}`;
}

/**
 * Writes a query about the present instance and rule.
 * @param {Record<string, unknown>} extra
 * @param {string[]} [frame] the ends of the scale, to keep it still
 * @returns {string}
 */
export function queryText(extra, frame) {
  const mechanism = field("mechanism").value;
  const query = {
    mechanism,
    objective: field("objective").value,
    seed: mechanism === "lottery" ? field("seed").value : "",
    rank: mechanism === "rank" ? field("rank").value : "",
    ...extra,
  };
  return `{"instance":${instanceText(state.sheet, "format" in extra)},"frame":${frame ? `[${frame.join()}]` : "null"},${quote(query).slice(1)}`;
}
