// Says what the symbols and the colours stand for.

import { fill, find, make, shape } from "./dom.js";
import { nameOf, on, state } from "./state.js";
import {
  diamond,
  disc,
  dot,
  icon,
  ink,
  pickedDot,
  pin,
  ring,
  shadeColour,
  square,
} from "./symbols.js";

/** @type {(symbol: SVGElement, text: string) => HTMLElement} */
const entry = (symbol, text) => make("li", {}, symbol, text);

function showSymbols() {
  const { sheet, decision, lying, picked, ground } = state;
  const entries = sheet.facilities.map((name, f) =>
    entry(icon(disc(f)), sheet.built[f] === -1 ? name : `${name} (built)`),
  );
  const best =
    decision?.result.optimum.proved === false ? "In the best plan found" : "In the optimum";
  const open = Math.max(sheet.built.indexOf(-1), 0);
  entries.push(
    lying ? entry(icon(ring(open)), "Moved there by her report") : entry(icon(diamond(open)), best),
    entry(icon(square()), "Candidate site"),
    entry(icon(dot()), "People (area by weight)"),
    entry(icon(pickedDot()), nameOf("agents", picked.agents)),
  );
  if (lying) entries.push(entry(icon(pin(), "-16 -30 32 32"), "Her report"));
  fill("#legend", ...entries);
  fill("#credit", ground?.credits.join(" ") ?? "");
}

function showShades() {
  const { lies, picked } = state;
  find("#shades", HTMLElement).hidden = !lies;
  if (!lies) return;
  fill(
    "#shades b",
    `True distance for ${nameOf("agents", picked.agents)}, if she reports that place`,
  );
  fill(
    "#shades ul",
    ...lies.shades.map(({ level, label }) => {
      const paint = {
        fill: shadeColour(level),
        stroke: level > 0 ? ink : "none",
        "stroke-width": 1.5,
      };
      const swatch = icon(shape("rect", { x: -11, y: -6, width: 22, height: 12, rx: 3, ...paint }));
      return entry(
        swatch,
        `${label} (${level > 0 ? "the lie pays" : level < 0 ? "worse" : "as with the truth"})`,
      );
    }),
  );
}

export function wireLegend() {
  on(["sheet", "picked", "settled", "lies"], showSymbols);
  on(["lies"], showShades);
}
