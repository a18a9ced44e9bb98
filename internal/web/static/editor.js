// The tables in which people and sites are edited.

import { find, make } from "./dom.js";
import { nameOf, state } from "./state.js";

/** @typedef {import("./state.js").Kind} Kind */

const pageSize = 10;
const pages = { agents: 0, sites: 0 };

/**
 * @param {Kind} kind
 * @param {number} index
 * @param {() => void} commit
 * @returns {HTMLElement[]} the controls of a row
 */
function controls(kind, index, commit) {
  const name = nameOf(kind, index);
  /** @type {(key: "name" | "position" | "amount", value: string, title: string) => HTMLElement} */
  const input = (key, value, title) => {
    const element = make("input", { value, ariaLabel: `${title} of ${name}` });
    element.onchange = () => change({ [key]: element.value.trim(), ...(key === "position" && { label: element.value }) });
    return element;
  };
  /** @param {Partial<import("./state.js").Row>} values */
  const change = (values) => {
    Object.assign(state.sheet[kind][index] ?? {}, values);
    commit();
  };
  const row = state.sheet[kind][index];
  if (!row) return [];
  const all = [input("name", row.name, "Name"), input("position", row.label, "Position"), input("amount", row.amount, kind === "agents" ? "Weight" : "Capacity")];
  if (hasNeeds(kind)) {
    const needs = make("select", { ariaLabel: `Needs of ${name}` }, ...["both", ...state.sheet.facilities].map((text) => make("option", {}, text)));
    needs.selectedIndex = row.need;
    needs.onchange = () => change({ need: needs.selectedIndex });
    all.push(needs);
  }
  const remove = () => {
    state.sheet[kind].splice(index, 1);
    commit();
  };
  return [...all, make("button", { type: "button", ariaLabel: `Remove ${name}`, onclick: remove }, "×")];
}

/**
 * @param {Kind} kind
 * @returns {boolean}
 */
const hasNeeds = (kind) => kind === "agents" && state.sheet.facilities.length === 2;

/**
 * Shows one page of a table, and keeps the focus where it was.
 * @param {Kind} kind
 * @param {() => void} commit is told of each edit
 */
export function showEditor(kind, commit) {
  const holder = find(`#${kind} > div`, HTMLElement);
  const rows = state.sheet[kind];
  const last = Math.max(Math.ceil(rows.length / pageSize) - 1, 0);
  const first = (pages[kind] = Math.min(pages[kind], last)) * pageSize;
  const shown = rows.slice(first, first + pageSize);
  /** @type {(text: string, page: number) => HTMLElement} */
  const turner = (text, page) => make("button", {
    type: "button", disabled: page < 0 || page > last, hidden: last === 0,
    onclick: () => {
      pages[kind] = page;
      showEditor(kind, commit);
    },
  }, text);
  const add = () => {
    const rows = state.sheet[kind];
    const { position = "0", label = "0" } = rows[rows.length >> 1] ?? {};
    rows.push({ name: "", position, label, amount: "1", need: 0 });
    if (kind === "agents") pages.agents = Infinity;
    commit();
  };
  const titles = ["Name", "Position", kind === "agents" ? "Weight" : "Capacity", ...(hasNeeds(kind) ? ["Needs"] : []), ""];
  const focusable = () => [...holder.querySelectorAll("input, select, button")];
  const focused = focusable().findIndex((element) => element === document.activeElement);
  holder.replaceChildren(
    make("table", { className: "editor" },
      make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title))),
      ...shown.map((_, i) => make("tr", {}, ...controls(kind, first + i, commit).map((control) => make("td", {}, control))))),
    make("div", { className: "row" },
      make("button", { type: "button", onclick: add }, kind === "agents" ? "Add a person" : "Add a site"),
      turner("Previous", pages[kind] - 1), turner("Next", pages[kind] + 1),
      make("span", { className: "hint" }, `${first + 1} to ${first + shown.length} of ${rows.length}`)));
  const again = focusable()[focused];
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
  if (again instanceof HTMLInputElement) again.select();
}
