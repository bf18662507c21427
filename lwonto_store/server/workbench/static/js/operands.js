// What each operation takes, and the forms that gather it into a call: `{operation, operands, …}`.

import { browse, json } from "./api.js";
import { KEYWORDS, completing, termsOf } from "./completion.js";
import { constraint, scopeOf } from "./constraints.js";
import { button, card, field, h, select } from "./dom.js";
import { slot } from "./feedback.js";
import { OPTIONS, alignmentOf, alignmentPicker, optionsOf } from "./options.js";
import { inShort } from "./recipes.js";
import { TermTree } from "./tree.js";

const operation = (title, summary, more) => ({ title, summary, least: 1, parameters: new Map(), ...more });
export const OPERATIONS = {
  project: operation("Project", "All that the ontology entails about the terms that you tick.", { takes: "terms" }),
  closed: operation("Closed fragment", "The projection on the terms that you tick and all above them.", {
    takes: "terms",
  }),
  module: operation("Module", "The stated axioms that keep every entailment of full OWL about the ticked terms.", {
    takes: "terms",
  }),
  merge: operation("Merge", "Every triple of every operand, with nothing lost.", { least: 2, variadic: true }),
  union: operation("Union", "All that the operands say.", { least: 2, variadic: true }),
  intersect: operation("Intersect", "What every operand entails about the terms that they share.", {
    least: 2,
    variadic: true,
  }),
  difference: operation("Difference", "What the first operand entails and the second does not.", { least: 2 }),
  select: operation("Select", "The ontology with axioms added.", { takes: "constraints" }),
  deprecate: operation("Deprecate", "The ontology without some stated axioms.", { takes: "constraints" }),
  rename: operation("Rename", "The ontology with terms renamed or merged.", { takes: "map" }),
  minimize: operation("Minimize", "The same meaning, with no constraint that follows from the others."),
  infer: operation("Infer", "The ontology as it stands, with the direct parents that follow."),
  closure: operation("Closure", "The same meaning, with every consequence written out."),
};
const WANTED = { terms: "Tick some terms", constraints: "Write a constraint", map: "Write a pair of terms" };

/** Learns the options from the server's table of verbs, and adds each other operation that these forms can serve. */
export async function learnOperations() {
  for (const { name, summary, kind, operands, variadic, parameters } of await json("GET", "operations")) {
    if (kind !== "operation") continue;
    const helps = new Map(parameters.map((each) => [each.name, each.help]));
    if (Object.hasOwn(OPERATIONS, name)) {
      OPERATIONS[name].parameters = helps;
      continue;
    }
    const needed = parameters.filter((each) => each.required || each.name === "terms").map((each) => each.name);
    if (!operands.length || needed.length > 1 || !needed.every((each) => Object.hasOwn(WANTED, each))) continue;
    const least = Math.max(operands.length, variadic ? 2 : 1);
    const taken = { least, variadic, takes: needed[0] };
    OPERATIONS[name] = operation(capital(name), `${capital(summary)}.`, { ...taken, parameters: helps });
  }
}

export const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** The call with as many operands as its operation needs, and with only what that takes. A link may hold anything. */
export function wellFormed(given, rows) {
  const name = Object.hasOwn(OPERATIONS, given.operation) ? given.operation : "project";
  const { least, variadic, takes, parameters } = OPERATIONS[name];
  const listed = (value) => (Array.isArray(value) ? value : []);
  const operands = listed(given.operands)
    .slice(0, variadic ? undefined : least)
    .filter(Boolean)
    .map((each) => (typeof each === "string" ? each : wellFormed(each, rows)));
  while (operands.length < least) operands.push(unused(operands, rows));
  const values = listed(given[takes]).map((each) => (takes === "map" ? listed(each).map(String) : String(each)));
  return {
    operation: name,
    operands,
    ...(takes && { [takes]: values }),
    ...(parameters.has("map") && alignmentOf(given) && { map: alignmentOf(given) }),
    ...optionsOf(given, parameters),
  };
}

const unused = (operands, rows) => (rows.find((row) => !operands.includes(row.name)) ?? rows[0]).name;

/** What the user has yet to do, if anything. */
export function lacks(call) {
  const { takes } = OPERATIONS[call.operation];
  const isChosen = Object.keys(call).some((key) => OPTIONS[key]?.chooses) || alignmentOf(call);
  return takes && !call[takes].length && !isChosen && WANTED[takes];
}

export function operandsForm(call, rows, rebuild) {
  const { operands } = call;
  const { least, variadic, parameters } = OPERATIONS[call.operation];
  const pickers = operands.map((operand, at) => {
    const names = rows.map((row) => [row.name, row.name]);
    const isListed = rows.some((row) => row.name === operand);
    const label = least > 1 ? `Operand ${at + 1}` : "Operand";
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
  return [
    pickers,
    variadic &&
      button("", "Add an operand", () => rebuild({ ...call, operands: [...operands, unused(operands, rows)] }), {
        "aria-label": "Add an operand",
      }),
    call.operation === "difference" &&
      button("", "Swap", () => rebuild({ ...call, operands: operands.toReversed() }), { "aria-label": "Swap" }),
    parameters.has("map") && alignmentPicker(call, rows, rebuild),
  ];
}

/** The form writes into `call`, and then calls `changed`. */
export function argumentsForm(call, changed) {
  const { takes } = OPERATIONS[call.operation];
  if (takes === "map" && alignmentOf(call)) return null;
  return takes && (takes === "terms" ? termsForm(call, changed) : linesForm(call, takes, changed));
}

function termsForm(call, changed) {
  const ticked = new Set(call.terms);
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
    call.terms = [...ticked];
    showChips();
    changed();
  };
  const untick = (names) => {
    names.forEach((name) => ticked.delete(name));
    tree.mark();
    ontick();
  };
  const individuals = (parameters, signal) => browse("individuals", operand, parameters, { signal });
  const tree = new TermTree(operand, { ticked, ontick, individuals: call.operation === "closed" ? null : individuals });
  tree.element.append(chips);
  tree.reload();
  showChips();
  return tree.element;
}

function linesForm(call, takes, changed) {
  const isMap = takes === "map";
  const title = isMap ? "Pairs of terms" : "Constraints";
  const value = call[takes].map((each) => (isMap ? each.join(" ") : each)).join("\n");
  const text = h("textarea.mono", { rows: 8, value, spellcheck: "false", "aria-label": title });
  const read = () => {
    const lines = text.value
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
    const found = isMap ? lines.map((line) => line.match(/'(?:[^'\\]|\\.)*'|\S+/g)) : lines;
    if (JSON.stringify(found) === JSON.stringify(call[takes])) return;
    call[takes] = found;
    changed();
  };
  text.addEventListener("input", read);
  text.addEventListener("change", read);
  const advice = isMap
    ? ["One pair a line, the old name first: ", h("code", "ex:Human ex:Person")]
    : ["One a line, such as ", h("code", "ex:Cat SubClassOf ex:Animal"), " or ", h("code", "ex:Cat SubClassOf ex:eats some ex:Mouse")];
  const control = completing(text, termsOf(call.operands[0]), isMap ? [] : KEYWORDS);
  return card(title, null, h(".padded.stack.tight", control, h("p.soft.small", advice)));
}
