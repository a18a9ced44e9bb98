// The list of facilities: their names, and which of them stand already.

import { commit } from "./actions.js";
import { find, make, refill } from "./dom.js";
import { nameOf, on, state } from "./state.js";
import { disc, icon } from "./symbols.js";

/** @import { Edit } from "./types.js" */

/**
 * Makes a box to tick for each facility.
 * @param {number[]} ticked
 * @param {string} title what a tick means, before the name of the facility
 * @param {boolean} withNames
 * @param {(ticked: number[]) => void} onChange
 * @returns {HTMLElement}
 */
export function facilityTicks(ticked, title, withNames, onChange) {
  const { facilities } = state.sheet;
  const boxes = facilities.map((name, f) =>
    make("input", {
      type: "checkbox",
      checked: ticked.includes(f),
      ariaLabel: `${title} ${name}`,
      onchange: () => onChange([...boxes.keys()].filter((i) => boxes[i]?.checked)),
    }),
  );
  const labels = boxes.map((box, f) => {
    const name = facilities[f] ?? "";
    return make("label", { title: name }, box, icon(disc(f, false)), withNames ? name : "");
  });
  return make("div", { className: "ticks" }, ...labels);
}

/**
 * @param {string} stem
 * @param {string[]} taken
 * @returns {string} the stem with a number that makes it new
 */
export function freshName(stem, taken) {
  const known = new Set(taken);
  let number = taken.length + 1;
  while (known.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

/** @type {(name: string, index: number) => HTMLElement} */
function facilityRow(name, index) {
  const { sites, built, facilities } = state.sheet;
  /** @type {(edit: Edit) => void} */
  const change = (edit) => commit({ table: "facilities", index, ...edit });
  const input = make("input", { value: name, ariaLabel: `Name of ${name}` });
  input.onchange = () => change({ name: input.value });

  const where = make(
    "select",
    { ariaLabel: `Where ${name} is built` },
    make("option", { value: "-1" }, "to be placed"),
  );
  for (const [i, site] of sites.entries()) {
    const suits = site.needs?.includes(index) ?? true;
    if (suits) where.append(make("option", { value: String(i) }, `built at ${nameOf("sites", i)}`));
  }
  where.value = String(built[index]);
  where.onchange = () => change({ built: Number(where.value) });

  const remove = make(
    "button",
    { type: "button", ariaLabel: `Remove ${name}`, disabled: facilities.length === 1 },
    "×",
  );
  remove.onclick = () => change({ remove: true });
  return make("li", {}, icon(disc(index)), input, where, remove);
}

export function wireFacilities() {
  on(["sheet"], () =>
    refill(find("#facilities", HTMLElement), ...state.sheet.facilities.map(facilityRow)),
  );
  find("#add-facility", HTMLElement).addEventListener("click", () => {
    commit({ table: "facilities", add: true, name: freshName("Facility", state.sheet.facilities) });
  });
}
