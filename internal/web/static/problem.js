// The problem that the server holds for this page, and the edits that go with each query.

import { Refusal, send } from "./api.js";
import { ruleQuery } from "./rule.js";
import { state } from "./state.js";

/** @import { Answers, Edit } from "./types.js" */

/** The status with which the server says that it has dropped a problem. */
const gone = 410;

/**
 * @typedef {object} Problem
 * @property {string} id
 * @property {FormData} files from which it is opened again, if the server drops it
 * @property {Edit[]} edits
 * @property {Promise<void>} [reopening]
 */

/** @type {Problem} */
let problem = { id: "", files: new FormData(), edits: [] };

/** @returns {Edit[]} the list itself, to change */
export const edits = () => problem.edits;

/** @type {(files: FormData, signal?: AbortSignal) => Promise<Answers["open"]>} */
const upload = async (files, signal) => (await send("open", files, signal)).json();

let opening = new AbortController();

/**
 * Replaces the problem, unless another is asked for meanwhile.
 * @param {FormData} files
 * @returns {Promise<Answers["open"]>}
 */
export async function openProblem(files) {
  opening.abort();
  opening = new AbortController();
  const answer = await upload(files, opening.signal);
  problem = { id: answer.problem, files, edits: [] };
  return answer;
}

/**
 * @param {Problem} dropped
 * @returns {Promise<void>} one upload for all the queries that wait for it
 */
function reopen(dropped) {
  dropped.reopening ??= upload(dropped.files)
    .then((answer) => void (dropped.id = answer.problem))
    .finally(() => delete dropped.reopening);
  return dropped.reopening;
}

/**
 * Sends a query about the present problem and rule.
 * @param {string} endpoint
 * @param {Record<string, unknown>} extra
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function query(endpoint, extra, signal) {
  const asked = problem;
  const id = asked.id;
  const all = [...asked.edits];
  if (state.moving && !all.includes(state.moving)) all.push(state.moving);
  const fields = { ...ruleQuery(), edits: all, ...extra };
  const attempt = () => send(endpoint, JSON.stringify({ problem: asked.id, ...fields }), signal);
  return attempt().catch(async (error) => {
    if (!(error instanceof Refusal) || error.status !== gone) throw error;
    if (asked.id === id) await reopen(asked);
    return attempt();
  });
}

/**
 * Like query, for an answer in JSON. It is called off if another problem is opened.
 * @template {keyof Answers} K
 * @param {K} endpoint
 * @param {Record<string, unknown>} extra
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[K]>}
 */
export function ask(endpoint, extra, signal) {
  const asked = problem;
  return query(endpoint, extra, signal)
    .then((response) => response.json())
    .finally(() => {
      if (asked !== problem) throw new DOMException("another problem is open", "AbortError");
    });
}
