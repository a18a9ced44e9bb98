// Ways to run work so that nothing stale waits in a queue.

import { complain } from "./dom.js";

/**
 * Wraps a quick task so that only one runs at a time. Calls that come meanwhile
 * are merged into one more run.
 * @param {() => Promise<void>} task
 * @returns {() => Promise<void>} a function that resolves when the task is up to date
 */
export function latest(task) {
  /** @type {Promise<void> | null} */
  let running = null;
  let again = false;
  const run = async () => {
    do {
      again = false;
      await task().catch(complain);
    } while (again);
    running = null;
  };
  return () => {
    again = true;
    return (running ??= run());
  };
}

/** @type {Set<AbortController>} */
const slowRuns = new Set();

/**
 * Wraps a slow task so that each run calls off the one before.
 * @param {(signal: AbortSignal) => Promise<void>} task
 * @param {(error: unknown) => void} [onError]
 * @returns {() => Promise<void>}
 */
export function slow(task, onError = complain) {
  let previous = new AbortController();
  return async () => {
    previous.abort();
    const run = (previous = new AbortController());
    slowRuns.add(run);
    await task(run.signal).catch((error) => run.signal.aborted || onError(error));
    slowRuns.delete(run);
  };
}

/** Calls off all slow tasks, which frees the server for a drag. */
export function stopSlowTasks() {
  for (const run of slowRuns) run.abort();
}

/**
 * Wraps a task so that it runs at most once for each frame of the screen.
 * @param {() => void} task
 * @returns {() => void}
 */
export function eachFrame(task) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      task();
    });
  };
}
