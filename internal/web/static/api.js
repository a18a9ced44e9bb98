// The calls to the server, which does all of the computing.

/** A Refusal is the server's message. It may list the columns to pick from. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {{error: string, table?: string, headers?: string[]}} body
   */
  constructor(status, body) {
    super(body.error);
    this.status = status;
    this.table = body.table;
    this.headers = body.headers;
  }
}

/**
 * @param {string} endpoint
 * @param {string | FormData} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function send(endpoint, body, signal) {
  const method = body === undefined ? "GET" : "POST";
  const response = await fetch(`api/${endpoint}`, { method, body, signal }).catch(() => {
    signal?.throwIfAborted();
    const cure =
      body instanceof FormData ? ", or choose your files again, up to 64 MiB in all" : "";
    throw new Error(`truesite does not answer; start truesite serve again${cure}`);
  });
  if (!response.ok) throw new Refusal(response.status, await response.json());
  return response;
}

/**
 * Has the browser save a file that the server wrote.
 * @param {Response} response
 */
export async function save(response) {
  const link = document.createElement("a");
  link.download = response.headers.get("Content-Disposition")?.split("filename=")[1] ?? "";
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
