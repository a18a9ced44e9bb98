// What the user can do to the problem. Each change asks the server to decide again.

import { complain, find } from "./dom.js";
import { ask, edits, openProblem } from "./problem.js";
import { announce, kinds, state } from "./state.js";
import { latest, stopSlowTasks } from "./tasks.js";

/** @import { Edit, Kind, Sheet, Where } from "./types.js" */

/** Results stay greyed out for as long as they are not those of the present input. */
const page = document.body.classList;

/** How long after the last arrow key a move counts as made, in milliseconds. */
const keyPause = 350;

let accepted = 0; // how many of the edits the server has taken
let changes = 0; // counts changes of the edits, to tell a late answer
let keyTimer = 0;

/** Decides again, for one step of a drag. */
export const redecide = latest(async () => {
  const { moving, decision, picked } = state;
  const scale = moving ? decision?.scale : undefined;
  const extra = {
    agent: picked.agents,
    width: find("#stage", HTMLElement).clientWidth,
    frame: scale && [Number(scale.low), Number(scale.high)],
  };
  const asked = changes;
  try {
    state.decision = await ask("decide", extra);
  } catch (error) {
    if (asked !== changes) return; // the next run is about the present input
    page.add("stale");
    throw error;
  }
  page.remove("stale");
  complain();
  announce("decided");
});

/** Decides again, and then has all that takes longer follow. */
export async function refresh() {
  stopSlowTasks();
  await redecide();
  if (!page.contains("stale") && !state.moving) announce("settled");
}

/** @param {Sheet} sheet */
function adopt(sheet) {
  for (const kind of kinds) {
    const last = sheet[kind].length - 1;
    const hasNewRow = last >= state.sheet[kind].length && edits().at(-1)?.add;
    state.picked[kind] = hasNewRow ? last : Math.min(state.picked[kind], last);
  }
  state.sheet = sheet;
  find("#undo", HTMLButtonElement).disabled = edits().length === 0;
  announce("sheet");
}

/** Has the server apply the edits. Those that it refuses are taken back. */
const applyEdits = latest(async () => {
  const asked = changes;
  const sent = [...edits()];
  let sheet = state.sheet;
  let refusal;
  try {
    sheet = await ask("sheet", { edits: sent, mechanism: "", seed: "", rank: "" });
    accepted = Math.min(sent.length, edits().length);
  } catch (error) {
    refusal = error;
  }
  if (asked !== changes) return;
  if (state.moving && sent.includes(state.moving)) state.moving = null;
  edits().length = accepted;
  adopt(sheet);
  const refreshed = refresh();
  if (refusal) await refreshed.then(() => complain(refusal));
});

/** Puts a move that is under way among the edits. */
function keepMove() {
  clearTimeout(keyTimer);
  if (state.moving && !edits().includes(state.moving)) edits().push(state.moving);
}

/** @param {...Edit} more */
export function commit(...more) {
  keepMove();
  edits().push(...more);
  changes++;
  stopSlowTasks();
  applyEdits();
}

export function undo() {
  keepMove();
  state.moving = null;
  edits().pop();
  accepted = Math.min(accepted, edits().length);
  commit();
}

/**
 * Moves a row for now. Only commit makes that an edit.
 * @param {Kind} table
 * @param {number} index
 * @param {Where} to
 */
export function move(table, index, to) {
  if (state.moving && (state.moving.table !== table || state.moving.index !== index)) commit();
  clearTimeout(keyTimer);
  stopSlowTasks();
  state.moving = { table, index, ...to };
  announce("moving");
  redecide();
}

/** @type {typeof move} Moves a row by a key. A run of such moves is one edit. */
export function nudge(table, index, to) {
  move(table, index, to);
  keyTimer = setTimeout(commit, keyPause);
}

/**
 * @param {FormData} files
 * @returns {Promise<Sheet>}
 */
export async function open(files) {
  const { sheet, map } = await openProblem(files);
  clearTimeout(keyTimer);
  accepted = 0;
  changes++;
  const weights = sheet.agents.map((row) => Number(row.amount));
  // The heaviest is the likeliest to have a say.
  const heaviest = weights.indexOf(weights.reduce((a, b) => Math.max(a, b)));
  Object.assign(state, {
    sheet,
    ground: map,
    decision: null,
    moving: null,
    picked: { agents: heaviest, sites: 0 },
  });
  announce("opened");
  adopt(sheet);
  refresh();
  return sheet;
}
