// An ontology's stated constraints as a table of two columns, fetched a page at a time.

import { browse } from "./api.js";
import { constraint, sides, withWhy } from "./constraints.js";
import { h, nothing, number } from "./dom.js";

export const PAGE = 50;

export function pager(offset, total, turn) {
  if (total <= PAGE && !offset) return null;
  const step = (text, to, disabled) =>
    h("button.small", { type: "button", disabled, onclick: () => turnKeepingFocus(text, to) }, text);
  const turnKeepingFocus = async (text, to) => {
    const place = row.closest(".slot");
    await turn(to);
    const buttons = [...place.querySelectorAll(".pager button:enabled")];
    (buttons.find((each) => each.textContent === text) ?? buttons[0])?.focus({ preventScroll: true });
  };
  const range = `${number(Math.min(offset + 1, total))}–${number(Math.min(offset + PAGE, total))} of ${number(total)}`;
  const steps = [
    step("Previous", Math.max(offset - PAGE, 0), !offset),
    step("Next", offset + PAGE, offset + PAGE >= total),
  ];
  const row = h(".row.pager", h("span.soft.grow", range), steps);
  return row;
}

/** `turn(offset)` is called for another page. `explain(line, signal)` answers "why?" in the operand's place. */
export async function constraintTable(operand, { text, offset, link, turn, signal, explain }) {
  const page = await browse("constraints", operand, { text, offset, limit: PAGE }, { signal, label: "Working" });
  const scope = { operand, terms: page.terms, link, explain };
  const rows = page.constraints.map((line) => {
    const [subject, said] = sides(line);
    const stronger = Object.hasOwn(page.read_from, line) && page.read_from[line];
    const origin = stronger && h("p.small.soft", "read from the stronger ", constraint(stronger, scope));
    return h("tr", h("td", constraint(subject, scope)), h("td", withWhy(line, scope, said), origin));
  });
  const head = h("thead", h("tr", h("th", "Concept or property"), h("th", "Constraint")));
  const table = page.total
    ? h(".rows", h("table.constraints", head, h("tbody", rows)))
    : nothing(
        "No constraints",
        text ? "No constraint has a term or keyword that fits." : "Nothing is stated of these terms.",
      );
  return { total: page.total, warnings: page.warnings, content: [table, pager(offset, page.total, turn)] };
}
