// What the page knows, and the news by which its parts keep in step.

/** @import { Decision, Ground, Kind, Lies, Pair, Sheet, Trial, Where } from "./types.js" */

export const kinds = /** @type {const} */ (["agents", "sites"]);

export const state = {
  /** @type {Sheet} the problem with all edits that the server has accepted */
  sheet: {
    description: "",
    facilities: [],
    colours: [],
    built: [],
    cost: "farthest",
    space: "line",
    outside: "",
    unit: "",
    anchor: null,
    sites: [],
    agents: [],
    warnings: [],
    fits_instance: true,
    headers: {},
  },
  /** @type {Ground | null} */
  ground: null,
  /** @type {Decision | null} */
  decision: null,
  /** @type {Record<Kind, number>} the rows in hand; the person is also the one who tries to lie */
  picked: { agents: 0, sites: 0 },
  /** @type {(Where & {table: Kind, index: number}) | null} a move that the sheet does not show yet */
  moving: null,

  /** Whether the map is coloured by what each report would cost her. */
  lying: false,
  /** @type {number[] | null} the needs that she claims, unless they are her true ones */
  claim: null,
  /** @type {Lies | null} */
  lies: null,
  /** @type {Trial | null} the report that she is trying */
  trial: null,
  /** @type {Pair | null} where that report is held during a drag */
  pin: null,
};

/**
 * - opened: there is a new problem
 * - sheet: its rows have changed
 * - picked: another row is in hand
 * - moving: a row is on its way
 * - decided: there is a new decision
 * - settled: that decision is for the present input, and nothing moves
 * - lies: the colours have changed
 * - trial: the report that she is trying has changed
 * @typedef {"opened" | "sheet" | "picked" | "moving" | "decided" | "settled" | "lies" | "trial"} News
 */

const listeners = new EventTarget();

/**
 * @param {News[]} news
 * @param {() => unknown} listener
 */
export function on(news, listener) {
  for (const name of news) listeners.addEventListener(name, () => listener());
}

/** @param {News} news */
export function announce(news) {
  listeners.dispatchEvent(new Event(news));
}

/**
 * @param {Kind} kind
 * @param {number} index
 */
export function pick(kind, index) {
  if (state.picked[kind] === index) return;
  state.picked[kind] = index;
  announce("picked");
}

/**
 * @param {Kind} kind
 * @param {number} index
 * @returns {string} what to call a row
 */
export function nameOf(kind, index) {
  return state.sheet[kind][index]?.name || `${kind === "agents" ? "Agent" : "Site"} ${index + 1}`;
}

/**
 * @param {Kind} kind
 * @param {number} index
 * @returns {Where} where a row is now, even if it is on its way
 */
export function whereIs(kind, index) {
  const { moving, sheet } = state;
  const row = sheet[kind][index];
  const there = { position: row?.position, point: row?.point };
  return moving?.table === kind && moving.index === index ? { ...there, ...moving } : there;
}

/**
 * @param {{needs?: number[]} | undefined} row
 * @returns {number[]} the facilities that it needs or suits
 */
export function needsOf(row) {
  return row?.needs ?? [...state.sheet.facilities.keys()];
}
