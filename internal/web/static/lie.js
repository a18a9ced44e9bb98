// Try to lie: a person's true cost for each report that she could give.

import { ask } from "./api.js";
import { across, complain, draw, find, latest, make } from "./dom.js";
import { nameOf, queryText, state } from "./state.js";

const holder = find("#curve", HTMLElement);
const slider = find("#report", HTMLInputElement);
const people = find("#person", HTMLSelectElement);
const verdict = find("#verdict", HTMLElement);

/** @type {import("./api.js").Trial[]} */
let trials = [];

/** @param {number} index of the trial to show */
function show(index) {
  const trial = trials[index];
  if (!trial) return;
  slider.value = String(index);
  slider.ariaValueText = trial.text;
  holder.querySelector("[data-report]")?.setAttribute("transform", `translate(${trial.x} ${trial.y})`);
  const readout = find("#trial", HTMLElement);
  readout.textContent = trial.text;
  readout.classList.toggle("pays", trial.gain > 0);
}

/** @param {(trial: import("./api.js").Trial) => number} miss is 0 for the trial that is wanted */
function showNearest(miss) {
  const misses = trials.map((trial) => Math.abs(miss(trial)));
  show(misses.indexOf(Math.min(...misses)));
}

/** Lists the people around the chosen one. A browser cannot list 100,000. */
function listPeople() {
  const present = state.sheet.agents.flatMap((row, i) => (row.amount !== "0" || i === state.person ? [i] : []));
  const first = Math.max(present.indexOf(state.person) - 250, 0);
  people.replaceChildren(...present.slice(first, first + 500).map((i) =>
    make("option", { value: String(i), selected: i === state.person }, nameOf("agents", i))));
}

export const refreshLie = latest(async () => {
  listPeople();
  const answer = await ask("curve", queryText({ agent: state.person, width: holder.clientWidth }));
  trials = answer.points;
  verdict.textContent = trials.some((trial) => trial.gain !== 0)
    ? "Drag her report away from her true position, and see what it brings her."
    : "The curve is flat: none of these reports changes her distance. Try someone near the pivot.";
  draw(holder, answer.picture);
  slider.max = String(trials.length - 1);
  show(answer.truth);
});

/** @param {(person: number) => Promise<unknown>} select */
export function wireLie(select) {
  people.addEventListener("change", () => select(Number(people.value)));
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  /** @param {PointerEvent} event */
  const follow = (event) => {
    const x = across(holder, event);
    if (holder.hasPointerCapture(event.pointerId)) showNearest((trial) => trial.x - x);
  };
  holder.addEventListener("pointermove", follow);
  holder.addEventListener("pointerdown", (event) => {
    holder.setPointerCapture(event.pointerId);
    follow(event);
  });
  find("#find", HTMLButtonElement).addEventListener("click", async () => {
    verdict.textContent = "Searching…";
    try {
      let { result } = await ask("audit", queryText({ agent: state.person }));
      if (result.lies.length === 0) ({ result } = await ask("audit", queryText({})));
      const [lie] = result.lies;
      if (lie) {
        await select(lie.index);
        showNearest((trial) => Number(trial.report) - lie.report);
      }
      const told = result.explanation.filter(({ title }) => title !== (lie ? "Searched" : "") && title !== "Effect");
      verdict.textContent = `Verdict, ${told.map(({ text }) => text).join(" ")}`;
    } catch (error) {
      complain(error);
    }
  });
}
