// Try to lie: who lies, what she claims to need, and the search for a lie that pays.

import { hideCurve, refreshCurve, showBars, showPosition, wireCurve } from "./curve.js";
import { complain, fill, find, make, refill } from "./dom.js";
import { facilityTicks } from "./facilities.js";
import { ask } from "./problem.js";
import { announce, nameOf, needsOf, on, pick, state } from "./state.js";
import { slow } from "./tasks.js";
import { forgetReport, liar, retry, showRefusal, showTrial } from "./trial.js";

/** @import { Answers, Lies } from "./types.js" */

const people = find("#person", HTMLSelectElement);
const colouring = find("#colour", HTMLInputElement);
const verdict = find("#verdict", HTMLElement);

/** A longer list is slow to build, and no way to find anyone. The map and the table reach all. */
const mostListed = 300;

const her = () => state.sheet.agents[state.picked.agents];

/** Whose report and claim are held, and among which facilities. */
let heldFor = "";

function showPerson() {
  const { picked, sheet } = state;
  const first = Math.max(
    Math.min(picked.agents - mostListed / 2, sheet.agents.length - mostListed),
    0,
  );
  people.replaceChildren(
    ...sheet.agents
      .slice(first, first + mostListed)
      .map((_, i) => make("option", { value: String(first + i) }, nameOf("agents", first + i))),
  );
  people.value = String(picked.agents);
  showClaim();
}

function showClaim() {
  const truth = needsOf(her());
  const ticks = facilityTicks(state.claim ?? truth, "She claims to need", true, (needs) => {
    state.claim = String(needs) === String(truth) ? null : needs;
    setLying(true);
    showClaim();
    refreshAll();
  });
  refill(find("#claim div", HTMLElement), ticks);
  find("#claim", HTMLElement).hidden = state.sheet.facilities.length === 1;
  const names = truth.map((f) => state.sheet.facilities[f]).join(", ");
  fill("#claim p", state.claim ? `In truth she needs: ${names}.` : "");
}

/** @param {Lies | null} lies */
function setLies(lies) {
  if (lies === state.lies) return;
  state.lies = lies;
  fill("#sampled", lies?.note ?? "");
  announce("lies");
}

/** @param {boolean} lying */
function setLying(lying) {
  state.lying = colouring.checked = lying;
  announce("lies");
}

const refreshLies = slow(
  async (signal) => {
    const { ground, sheet, lying } = state;
    const isWanted = ground ? lying : sheet.space !== "line";
    if (!isWanted) {
      if (sheet.space !== "line") hideCurve();
      return setLies(null);
    }
    fill("#sampled", "Trying places…");
    const lies = await ask("lies", liar(), signal);
    setLies(lies);
    if (lies.names) showBars(lies, her()?.label ?? "");
  },
  (error) => {
    setLies(null);
    fill("#sampled");
    showRefusal(error);
  },
);

const refreshAll = () =>
  Promise.all([state.sheet.space === "line" ? refreshCurve() : retry(), refreshLies()]);

/** Drops the report and the claim, if they were another person's or about other facilities. */
function startOver() {
  const key = `${state.picked.agents} ${state.sheet.facilities.length} ${her()?.needs}`;
  if (key === heldFor) return false;
  heldFor = key;
  state.claim = null;
  forgetReport();
  setLies(null);
  return true;
}

/**
 * Audits her, and if she has no lie that pays, everyone. False needs multiply the
 * work, so they are tried only if she claims some, or once false places are ruled out.
 * @param {AbortSignal} signal
 * @returns {Promise<Answers["audit"]>}
 */
async function audit(signal) {
  const scope = { any_needs: Boolean(state.claim) };
  const hers = await ask("audit", { ...scope, agent: state.picked.agents }, signal);
  if (hers.result.lies.length > 0) return hers;
  const anyones = await ask("audit", scope, signal);
  if (anyones.result.verdict !== "truthful" || scope.any_needs || !state.sheet.outside)
    return anyones;
  const withNeeds = await ask("audit", { any_needs: true }, signal);
  return withNeeds.result.verdict === "undecided" ? anyones : withNeeds;
}

const findLie = slow(
  async (signal) => {
    verdict.textContent = "Searching…";
    signal.addEventListener("abort", () => (verdict.textContent = ""));
    const { result, trial } = await audit(signal);
    const [lie] = result.lies;
    if (lie) {
      pick("agents", lie.index);
      const claimed = lie.reported_needs.map((name) => state.sheet.facilities.indexOf(name));
      state.claim = String(claimed) === String(needsOf(her())) ? null : claimed;
      forgetReport();
      setLying(true);
      showClaim();
      await refreshAll();
      if (typeof lie.report === "number") showPosition(lie.report);
      if (trial) showTrial(trial);
    }
    const shown = result.explanation.filter(
      ({ title }) => !["Effect", "Data", lie ? "Searched" : ""].includes(title),
    );
    verdict.textContent = `Verdict, ${shown.map(({ text }) => text).join(" ")}`;
  },
  (error) => {
    verdict.textContent = "";
    complain(error);
  },
);

export function wireLie() {
  wireCurve();
  people.addEventListener("change", () => pick("agents", Number(people.value)));
  colouring.addEventListener("change", () => {
    setLying(colouring.checked);
    refreshAll();
  });
  find("#find", HTMLButtonElement).addEventListener("click", findLie);
  on(["opened"], () => {
    heldFor = "";
    hideCurve();
    find("#colouring", HTMLElement).hidden = !state.ground;
  });
  on(["sheet"], () => {
    startOver();
    showPerson();
  });
  on(["picked"], () => {
    if (!startOver()) return;
    showPerson();
    refreshAll();
  });
  on(["moving"], () => setLies(null));
  on(["settled"], () => {
    verdict.textContent = "";
    refreshAll();
  });
}
