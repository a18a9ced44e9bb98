// The form that chooses the rule.

import { find, make } from "./dom.js";
import { on, state } from "./state.js";

/** @import { Edit, Item } from "./types.js" */

const form = find("#rule", HTMLFormElement);
const mechanism = find("[name=mechanism]", HTMLSelectElement);
const recommended = find("#recommended", HTMLOptionElement);

/** @type {(name: string) => HTMLInputElement | HTMLSelectElement} */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @type {Item[]} */
let rules = [];

/** @returns {Item | undefined} the rule that was chosen, or else the one that last ran */
function current() {
  const name = mechanism.value || state.decision?.result.mechanism;
  return rules.find((rule) => rule.name === name);
}

/** @returns {Record<string, string>} the rule's part of a query */
export function ruleQuery() {
  const takes = mechanism.value && current()?.takes;
  return {
    mechanism: mechanism.value,
    objective: field("objective").value,
    seed: takes === "--seed" ? field("seed").value : "",
    rank: takes === "--rank" ? field("rank").value : "",
  };
}

function showParameter() {
  for (const label of form.querySelectorAll("label")) {
    label.hidden = Boolean(label.dataset.for) && label.dataset.for !== current()?.takes;
  }
  const { name = "", summary = "" } = current() ?? {};
  find("#summary", HTMLElement).textContent = summary && `${name}: ${summary}.`;
}

/** Offers only the rules that can run on the problem as it is now. */
function showSheet() {
  const { outside, cost, anchor } = state.sheet;
  for (const option of mechanism.options) {
    const rule = rules.find(({ name }) => name === option.value);
    option.disabled = Boolean(rule && outside && !rule.general);
  }
  if (mechanism.selectedOptions[0]?.disabled) mechanism.value = "";
  field("cost").value = cost;
  field("anchor").value = anchor?.label ?? "";
}

/**
 * @param {Item[]} all
 * @param {{refresh: () => unknown, commit: (edit: Edit) => unknown}} actions
 */
export function wireRule(all, { refresh, commit }) {
  rules = all;
  mechanism.append(
    ...rules.map(({ name, summary }) => make("option", { value: name, title: summary }, name)),
  );
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => {
    showParameter();
    if (target === field("cost")) commit({ cost: field("cost").value });
    else if (target === field("anchor")) commit({ anchor: field("anchor").value });
    else refresh();
  });
  on(["sheet"], showSheet);
  on(["decided"], () => {
    const result = state.decision?.result;
    field("seed").value ||= result?.seed ?? "";
    recommended.textContent = mechanism.value
      ? "recommended"
      : `recommended (${result?.mechanism})`;
    showParameter();
  });
}
