// The tables in which people and sites are edited.

import { commit } from "./actions.js";
import { find, make, refill } from "./dom.js";
import { facilityTicks, freshName } from "./facilities.js";
import { middleOfMap } from "./map.js";
import { kinds, nameOf, needsOf, on, pick, state } from "./state.js";

/** @import { Edit, Kind, Row } from "./types.js" */

const pageSize = 10;
const pages = { agents: 0, sites: 0 };

const words = {
  agents: { amount: "Weight", needs: "Needs", verb: "needs", add: "Add a person", fresh: "Person" },
  sites: { amount: "Capacity", needs: "Suits", verb: "suits", add: "Add a site", fresh: "Site" },
};

const placeTitle = () => (state.sheet.space === "line" ? "Position" : "Place");
const hasNeeds = () => state.sheet.facilities.length > 1;

/** @type {(kind: Kind, row: Row, index: number) => HTMLElement} */
function tableRow(kind, row, index) {
  const name = nameOf(kind, index);
  /** @type {(edit: Edit) => void} */
  const change = (edit) => commit({ table: kind, index, ...edit });
  /** @type {(key: "name" | "place" | "amount", value: string, title: string) => HTMLElement} */
  const input = (key, value, title) => {
    const element = make("input", { value, ariaLabel: `${title} of ${name}` });
    element.onchange = () => change({ [key]: element.value });
    return element;
  };
  const controls = [
    input("name", row.name, "Name"),
    input("place", row.label, placeTitle()),
    input("amount", row.amount, words[kind].amount),
  ];
  controls[0]?.setAttribute("placeholder", name);
  if (hasNeeds()) {
    controls.push(
      facilityTicks(needsOf(row), `${name} ${words[kind].verb}`, false, (needs) =>
        change({ needs }),
      ),
    );
  }
  controls.push(
    make(
      "button",
      { type: "button", ariaLabel: `Remove ${name}`, onclick: () => change({ remove: true }) },
      "×",
    ),
  );
  const element = make("tr", {}, ...controls.map((control) => make("td", {}, control)));
  element.addEventListener("click", () => pick(kind, index));
  return element;
}

/** @param {Kind} kind A new row goes to the middle of the map, or else beside the one in hand. */
function add(kind) {
  const name = freshName(
    words[kind].fresh,
    state.sheet[kind].map((row) => row.name),
  );
  commit({ table: kind, index: state.picked[kind], add: true, name, point: middleOfMap() });
}

/** @type {(kind: Kind) => number} */
const pageInHand = (kind) => Math.floor(state.picked[kind] / pageSize);

/** @param {Kind} kind */
function markRowInHand(kind) {
  for (const [i, row] of document.querySelectorAll(`#${kind} tbody tr`).entries()) {
    row.classList.toggle("current", pages[kind] * pageSize + i === state.picked[kind]);
  }
}

/** @type {(kind: Kind, page: number) => void} */
function showPage(kind, page) {
  const rows = state.sheet[kind];
  const last = Math.ceil(rows.length / pageSize) - 1;
  pages[kind] = Math.min(page, last);
  const first = pages[kind] * pageSize;
  const shown = rows.slice(first, first + pageSize);
  /** @type {(text: string, to: number) => HTMLElement} */
  const turner = (text, to) =>
    make(
      "button",
      {
        type: "button",
        disabled: to < 0 || to > last,
        hidden: last === 0,
        onclick: () => showPage(kind, to),
      },
      text,
    );

  const titles = [
    ["Name", "name"],
    [placeTitle(), "place"],
    [words[kind].amount, "amount"],
  ];
  if (hasNeeds()) titles.push([words[kind].needs, "needs"]);
  const heads = titles.map(([title = "", className]) =>
    make("th", { scope: "col", className }, title),
  );
  refill(
    find(`#${kind} > div`, HTMLElement),
    make(
      "table",
      { className: "editor" },
      make(
        "thead",
        {},
        make("tr", {}, ...heads, make("th", { className: "remove", ariaLabel: "Remove" })),
      ),
      make("tbody", {}, ...shown.map((row, i) => tableRow(kind, row, first + i))),
    ),
    make(
      "div",
      { className: "row" },
      make("button", { type: "button", onclick: () => add(kind) }, words[kind].add),
      turner("Previous", pages[kind] - 1),
      turner("Next", pages[kind] + 1),
      make(
        "span",
        { className: "hint" },
        `${first + 1} to ${first + shown.length} of ${rows.length}`,
      ),
    ),
  );
  markRowInHand(kind);
}

export function wireEditors() {
  for (const kind of kinds) {
    let inHand = -1;
    /** @param {boolean} changed whether the rows are new */
    const follow = (changed) => {
      const page = inHand === state.picked[kind] ? pages[kind] : pageInHand(kind);
      inHand = state.picked[kind];
      if (changed || page !== pages[kind]) showPage(kind, page);
      else markRowInHand(kind);
    };
    on(["opened"], () => (inHand = -1));
    on(["sheet"], () => follow(true));
    on(["picked"], () => follow(false));
  }
}
