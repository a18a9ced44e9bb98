// The one report that the person in hand is trying, and what comes of it.

import { find } from "./dom.js";
import { ask } from "./problem.js";
import { announce, state } from "./state.js";
import { latest } from "./tasks.js";

/** @import { Pair, Trial, Where } from "./types.js" */

const readout = find("#trial", HTMLElement);

/** @type {Where} empty for her true place */
let report = {};

/** @returns {{agent: number, needs: number[] | null}} her part of a query */
export const liar = () => ({ agent: state.picked.agents, needs: state.claim });

/** @param {{text: string, gain: number}} outcome */
export function showOutcome({ text, gain }) {
  readout.textContent = text;
  readout.classList.toggle("pays", gain > 0);
}

/** @param {unknown} error why her report cannot be tried */
export function showRefusal(error) {
  if (error instanceof Error && error.name !== "AbortError")
    showOutcome({ text: error.message, gain: 0 });
}

/** @param {Trial} trial */
export function showTrial(trial) {
  state.trial = trial;
  showOutcome(trial);
  announce("trial");
}

/** Runs the rule on her report again. */
export const retry = latest(async () => {
  const { agent, needs } = liar();
  const trial = await ask("trial", { agent, needs, report }).catch(showRefusal);
  if (trial && agent === state.picked.agents) showTrial(trial);
});

/** @param {Pair} point */
export function tryPoint(point) {
  report = { point };
  state.pin = point;
  announce("trial");
  retry();
}

/** @param {string} place the name of a node, or of a row of distances */
export function tryPlace(place) {
  report = { place };
  retry();
}

/** Takes her back to her true place. */
export function forgetReport() {
  report = {};
  state.trial = state.pin = null;
}
