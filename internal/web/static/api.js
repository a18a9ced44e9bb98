// The calls to the server, which does all of the computing.

/**
 * @typedef {{name: string, summary: string}} Item
 * @typedef {{title: string, text: string}} Section
 * @typedef {{low: string, high: string, step: string, width: number, margin: number}} Scale
 * @typedef {{report: string, gain: number, text: string, x: number, y: number}} Trial
 *
 * @typedef {object} Answers
 * @property {{examples: Item[], mechanisms: Item[], defaults: Record<string, string>}} catalog
 * @property {import("./state.js").Sheet} read
 * @property {{headline: string, figures: {value: string, title: string}[], picture: string, scale: Scale,
 *   result: {seed?: string, explanation: Section[]}}} decide
 * @property {{table: string[][], note: string}} compare
 * @property {{picture: string, truth: number, points: Trial[]}} curve
 * @property {{result: {lies: {index: number, report: number}[], explanation: Section[]}}} audit
 */

/** A Refusal is the server's message. It may list the columns to pick from. */
export class Refusal extends Error {
  /** @param {{error: string, table?: import("./state.js").Kind, headers?: string[]}} body */
  constructor(body) {
    super(body.error);
    this.table = body.table;
    this.headers = body.headers;
  }
}

/**
 * @param {string} path
 * @param {string | FormData} [body]
 * @returns {Promise<Response>}
 */
async function send(path, body) {
  const response = await fetch(`api/${path}`, body === undefined ? {} : { method: "POST", body }).catch(() => {
    throw new Error("truesite does not answer; start truesite serve again, or use files of at most 16 MiB");
  });
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

/**
 * @template {keyof Answers} K
 * @param {K} endpoint
 * @param {string | FormData} [body]
 * @returns {Promise<Answers[K]>}
 */
export async function ask(endpoint, body) {
  return (await send(endpoint, body)).json();
}

/**
 * @param {string} name
 * @returns {Promise<Answers["read"]>}
 */
export async function example(name) {
  return (await send(`examples/${encodeURIComponent(name)}`)).json();
}

/**
 * Has the browser save a file that the server writes.
 * @param {string} query
 */
export async function download(query) {
  const response = await send("download", query);
  const link = document.createElement("a");
  link.download = response.headers.get("Content-Disposition")?.split("filename=")[1] ?? "";
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
