// The forms for an operation's operands, and for its main parameter: terms, constraints or pairs of terms.

import { alignmentOf, unusedGraph } from "./calls.js";
import { KEYWORDS, completing, termsOf } from "../completion.js";
import { constraint, scopeOf } from "../constraints.js";
import { button, capital, card, field, h, select } from "../dom.js";
import { slot } from "../feedback.js";
import { alignmentPicker, graphNames, termsIn } from "./options.js";
import { inShort } from "./recipes.js";
import { TermTree } from "../tree.js";
import { isQuestion, leastOperands, mainParameter, verbs } from "./verbs.js";

export function operandsForm(call, rows, rebuild) {
  const { operands } = call;
  const verb = verbs.get(call.operation);
  const least = leastOperands(verb);
  const pickers = operands.map((operand, at) => {
    const names = graphNames(rows, operand, [operand]).map((name) => [name, name]);
    const isListed = typeof operand === "string";
    const role = isQuestion(verb) && !verb.variadic && capital(verb.operands[at]);
    const label = role || (least > 1 ? `Operand ${at + 1}` : "Operand");
    const choose = (name) => rebuild({ ...call, operands: operands.with(at, name || operand), terms: [] });
    const picker = select(
      isListed ? names : [["", inShort(operand)], ...names],
      isListed ? operand : "",
      choose,
      label,
    );
    const remove = () => rebuild({ ...call, operands: operands.toSpliced(at, 1) });
    return [
      field(label, picker),
      operands.length > least && button(".quiet", "×", remove, { "aria-label": `Remove operand ${at + 1}` }),
    ];
  });
  const add = () => rebuild({ ...call, operands: [...operands, unusedGraph(operands, rows)] });
  const swap = () => rebuild({ ...call, operands: operands.toReversed() });
  const map = verb.parameters.find((each) => each.kind === "map");
  return [
    pickers,
    verb.variadic && button("", "Add an operand", add, { "aria-label": "Add an operand" }),
    verb.operands.length === 2 && button("", "Swap", swap, { "aria-label": "Swap" }),
    map && alignmentPicker(call, map, rows, rebuild),
  ];
}

/** The form writes into `call`, and then calls `changed`. */
export function argumentsForm(call, changed) {
  const main = mainParameter(verbs.get(call.operation));
  if (!main || (main.kind === "map" && alignmentOf(call))) return null;
  return (main.kind === "terms" ? termsForm : linesForm)(call, main, changed);
}

function termsForm(call, parameter, changed) {
  const ticked = new Set(call[parameter.name]);
  const [operand] = call.operands;
  const chips = slot(".row.pager.chips");
  const showChips = () =>
    chips.load(async (signal) => {
      const { terms } = await scopeOf(operand, [...ticked], null, signal);
      const chip = (name) =>
        h(
          "span.chip.small",
          constraint(name, { terms }),
          button(".quiet.small", "×", () => untick([name]), { "aria-label": `Untick ${name}` }),
        );
      return [[...ticked].map(chip), ticked.size > 1 && button(".quiet.small", "Clear", () => untick([...ticked]))];
    });
  const ontick = () => {
    call[parameter.name] = [...ticked];
    showChips();
    changed();
  };
  const untick = (names) => {
    names.forEach((name) => ticked.delete(name));
    tree.mark();
    ontick();
  };
  const tree = new TermTree(operand, { ticked, ontick, others: parameter.individuals ? ["individual"] : [] });
  tree.element.append(chips);
  tree.reload();
  showChips();
  return tree.element;
}

function linesForm(call, { name, kind, label }, changed) {
  const isMap = kind === "map";
  const title = isMap ? "Pairs of terms" : label;
  const value = call[name].map((each) => (isMap ? each.join(" ") : each)).join("\n");
  const text = h("textarea.mono", { rows: 8, value, spellcheck: "false", "aria-label": title });
  const read = () => {
    const lines = text.value
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    const found = isMap ? lines.map(termsIn) : lines;
    if (JSON.stringify(found) === JSON.stringify(call[name])) return;
    call[name] = found;
    changed();
  };
  text.addEventListener("input", read);
  text.addEventListener("change", read);
  const advice = isMap
    ? ["One pair a line, the old name first: ", h("code", "ex:Human ex:Person")]
    : ["One a line, with a label in single quotes: ", h("code", "ex:Cat SubClassOf ex:eats some 'house mouse'")];
  const control = completing(text, termsOf(call.operands[0]), isMap ? [] : KEYWORDS);
  return card(title, null, h(".padded.stack.tight", control, h("p.soft.small", advice)));
}
