// The shapes of what the server takes and gives. docs/web.md describes them.

/**
 * @typedef {"agents" | "sites"} Kind
 * @typedef {[number, number]} Pair
 * @typedef {{position?: string, point?: Pair, place?: string}} Where
 * @typedef {{name: string, summary: string, takes?: string, general?: boolean}} Item
 * @typedef {{title: string, text: string}} Section
 * @typedef {{low: string, high: string, step: string, width: number, margin: number}} Scale
 * @typedef {{report: string, gain: number, text: string, x: number, y: number}} CurvePoint
 * @typedef {{text: string, gain: number, chosen: number[], point: Pair | null}} Trial
 * @typedef {{level: number, label: string}} Shade
 */

/**
 * Exact numbers stay strings here, so that no digit is lost.
 * @typedef {object} Row
 * @property {string} name
 * @property {string} position on a line
 * @property {string} label the place as people write it
 * @property {string} amount the weight, or the capacity
 * @property {number[]} [needs] or the facilities that a site suits; absent for all
 * @property {Pair} [point]
 * @property {Pair} [joins] the route or the network, if not at its point
 * @property {boolean} [left_out]
 */

/**
 * @typedef {object} Sheet
 * @property {string} description
 * @property {string[]} facilities
 * @property {string[]} colours
 * @property {number[]} built the site of each facility, or -1
 * @property {string} cost
 * @property {string} space
 * @property {string} outside why it is not in the paper's model, or ""
 * @property {string} unit
 * @property {Row | null} anchor
 * @property {Row[]} sites
 * @property {Row[]} agents
 * @property {string[]} warnings
 * @property {boolean} fits_instance
 * @property {Partial<Record<Kind, string[]>>} headers
 */

/**
 * @typedef {object} Ground the part of the map that no edit changes
 * @property {boolean} planar
 * @property {string} unit
 * @property {boolean} movable whether a point says where a row is
 * @property {number[][]} roads
 * @property {string[]} credits
 */

/**
 * @typedef {Where & {table?: Kind | "facilities", index?: number, add?: boolean, remove?: boolean,
 *   name?: string, amount?: string, needs?: number[], built?: number, cost?: string,
 *   anchor?: string}} Edit
 */

/**
 * @typedef {object} Decision
 * @property {string} headline
 * @property {{value: string, title: string}[]} figures
 * @property {number[]} chosen the site of each facility
 * @property {number[]} optimum
 * @property {number[]} order for each site of the picture, its row
 * @property {string} [picture]
 * @property {Scale} [scale]
 * @property {{mechanism: string, seed?: string, explanation: Section[], optimum: {proved: boolean}}} result
 */

/**
 * @typedef {object} Lies
 * @property {Shade[]} shades
 * @property {string} note
 * @property {number[]} parts the shade, or -1, of each cell, or else name, or else road
 * @property {{corner: Pair, cell: Pair, columns: number}} [grid]
 * @property {string[]} [names]
 * @property {number[]} [costs]
 */

/**
 * @typedef {object} Answers
 * @property {{examples: Item[], mechanisms: Item[]}} catalog
 * @property {{problem: string, sheet: Sheet, map: Ground | null}} open
 * @property {Sheet} sheet
 * @property {Decision} decide
 * @property {{charts: {title: string, picture: string, caption: string}[]}} charts
 * @property {{table: string[][], note: string}} compare
 * @property {{picture: string, truth: number, points: CurvePoint[]}} curve
 * @property {Lies} lies
 * @property {Trial} trial
 * @property {{trial?: Trial | null, result: {verdict: string, explanation: Section[],
 *   lies: {index: number, report: unknown, reported_needs: string[]}[]}}} audit
 */

export {};
