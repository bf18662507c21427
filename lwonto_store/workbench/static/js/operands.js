// What each operation takes, and the forms that gather it into a call: `{operation, operands, …}`.

import { json } from "./api.js";
import { completing, termsOf } from "./completion.js";
import { button, card, field, fill, h, select } from "./dom.js";
import { inShort } from "./recipes.js";
import { TermTree } from "./tree.js";

const operation = (title, summary, more) => ({ title, summary, least: 1, ...more });
export const OPERATIONS = {
  project: operation("Project", "All that the ontology entails about the terms that you tick.", { takes: "terms" }),
  closed: operation("Closed fragment", "The projection on the terms that you tick and all above them.", {
    takes: "terms",
  }),
  union: operation("Union", "The constraints of all the operands.", { least: 2, variadic: true }),
  intersect: operation("Intersect", "What every operand entails about the terms that they share.", {
    least: 2,
    variadic: true,
  }),
  difference: operation("Difference", "What the first operand entails and the second does not.", { least: 2 }),
  select: operation("Select", "The ontology with constraints added.", { takes: "constraints" }),
  deprecate: operation("Deprecate", "The ontology without some stated constraints.", { takes: "constraints" }),
  rename: operation("Rename", "The ontology with terms renamed or merged.", { takes: "map" }),
  minimize: operation("Minimize", "The same meaning, with no constraint that follows from the others."),
  closure: operation("Closure", "The same meaning, with every consequence written out."),
};
const WANTED = { terms: "Tick some terms", constraints: "Write a constraint", map: "Write a pair of terms" };
const KEYWORDS = [
  "SubClassOf",
  "EquivalentTo",
  "DisjointWith",
  "SubPropertyOf",
  "InverseOf",
  "Domain",
  "Range",
  "Functional",
];

/** Adds each other operation of the server's table of verbs, if these forms can gather all that it needs. */
export async function learnOperations() {
  for (const { name, summary, kind, operands, variadic, parameters } of await json("GET", "operations")) {
    if (kind !== "operation" || Object.hasOwn(OPERATIONS, name)) continue;
    const needed = parameters.filter((each) => each.required || each.name === "terms").map((each) => each.name);
    if (!operands.length || needed.length > 1 || !needed.every((each) => Object.hasOwn(WANTED, each))) continue;
    const least = Math.max(operands.length, variadic ? 2 : 1);
    OPERATIONS[name] = operation(capital(name), `${capital(summary)}.`, { least, variadic, takes: needed[0] });
  }
}

const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** The call with as many operands as its operation needs, and with only what that takes. A link may hold anything. */
export function wellFormed(given, rows) {
  const name = Object.hasOwn(OPERATIONS, given.operation) ? given.operation : "project";
  const { least, variadic, takes } = OPERATIONS[name];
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
    ...(name === "difference" && given.strict && { strict: true }),
  };
}

const unused = (operands, rows) => (rows.find((row) => !operands.includes(row.name)) ?? rows[0]).name;

/** What the user has yet to do, if anything. */
export function lacks(call) {
  const { takes } = OPERATIONS[call.operation];
  return takes && !call[takes].length && WANTED[takes];
}

export function operandsForm(call, rows, rebuild) {
  const { operands } = call;
  const { least, variadic } = OPERATIONS[call.operation];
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
  const strict = h("input", {
    type: "checkbox",
    checked: Boolean(call.strict),
    "aria-label": "Strict",
    onchange: () => rebuild({ ...call, strict: !call.strict }),
  });
  return [
    pickers,
    variadic &&
      button("", "Add an operand", () => rebuild({ ...call, operands: [...operands, unused(operands, rows)] }), {
        "aria-label": "Add an operand",
      }),
    call.operation === "difference" && [
      button("", "Swap", () => rebuild({ ...call, operands: operands.toReversed() }), { "aria-label": "Swap" }),
      h(
        "label.tick.button.quiet",
        { title: "A part of the first that entails nothing that the second does" },
        strict,
        "Strict",
      ),
    ],
  ];
}

/** The form writes into `call`, and then calls `changed`. */
export function argumentsForm(call, changed) {
  const { takes } = OPERATIONS[call.operation];
  return takes && (takes === "terms" ? termsForm(call, changed) : linesForm(call, takes, changed));
}

function termsForm(call, changed) {
  const ticked = new Set(call.terms);
  const chips = h(".row.slot.pager.chips");
  const showChips = () => {
    const chip = (name) =>
      h(
        "span.chip.small",
        name,
        button(".quiet.small", "×", () => untick([name]), { "aria-label": `Untick ${name}` }),
      );
    fill(chips, [...ticked].map(chip), ticked.size > 1 && button(".quiet.small", "Clear", () => untick([...ticked])));
  };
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
  const tree = new TermTree(call.operands[0], { ticked, ontick });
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
    : ["One a line, such as ", h("code", "ex:Cat SubClassOf ex:Animal"), " or ", h("code", "ex:owns Range ex:Pet")];
  const control = completing(text, termsOf(call.operands[0]), isMap ? [] : KEYWORDS);
  return card(title, null, h(".padded.stack.tight", control, h("p.soft.small", advice)));
}
