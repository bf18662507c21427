// Consistency and classification of a draft, unsaved edits included, by the layer that the user chooses.

import { ask, request } from "../api.js";
import { bracketed, constraint, scopeOf } from "../constraints.js";
import { button, card, counted, field, h, input, note, select, warnings } from "../dom.js";
import { saveFile } from "../download.js";
import { slot } from "../feedback.js";
import { layers, standing } from "../layers.js";
import { lasting } from "../memory.js";

const SHOWN = 400;

/** The card has `outdate()`, for when the draft has changed. */
export function reasonerCard(draft, link) {
  const answer = slot(".stack.tight");
  const url = input({ type: "url", placeholder: "https://onto.example.org", "aria-label": "The server's URL" });
  const choose = (chosen) => {
    lasting.set("layer", chosen);
    url.hidden = chosen !== "url";
  };
  const layer = select([...layers(), ["url", "Another lwonto server"]], lasting.get("layer", "individuals"), choose);
  choose(layer.value);
  const run = (task) => () =>
    answer.load(async (signal) => {
      await draft.last;
      return task(draft.edited(), layer.value === "url" ? url.value.trim() : layer.value, link, signal);
    });
  const tasks = h(
    ".row",
    button("", "Check consistency", run(consistency)),
    button("", "Classify", run(classification)),
  );
  const element = card("Reasoner", null, h(".padded.stack.tight", field("Layer", layer), url, tasks, answer));
  return Object.assign(element, { outdate: () => answer.load(() => null) });
}

async function consistency(operand, reasoner, link, signal) {
  const found = await ask("consistent", [operand], { reasoner }, { signal, label: "Checking consistency" });
  return verdictOf(found, operand, link, signal);
}

async function verdictOf(found, operand, link, signal) {
  const verdicts = { yes: ["Consistent", "good"], no: ["Inconsistent", "bad"] };
  const [verdict, tone] = verdicts[found.verdict] ?? ["No clash found, but this layer cannot tell for sure", "warn"];
  const scope = await scopeOf(operand, found.reason, link, signal);
  return [
    note(h("strong", verdict), tone),
    found.reason.length > 0 &&
      h(
        "ul.why.bounded",
        found.reason.map((line) => h("li", constraint(line, scope))),
      ),
    standing(found),
    warnings(found.warnings),
  ];
}

/** The first lines of the hierarchy, each with its depth. A class's subclasses are listed only where it first comes. */
function outline(classes) {
  const children = new Map();
  for (const row of classes.filter((each) => each.equivalents.every((other) => each.class < other))) {
    for (const parent of row.parents.length ? row.parents : [null]) {
      children
        .set(parent, children.get(parent) ?? [])
        .get(parent)
        .push(row);
    }
  }
  const lines = [];
  const list = (parent, depth) => {
    const rows = children.get(parent) ?? [];
    children.delete(parent);
    for (const row of rows) {
      if (lines.length > SHOWN) return;
      lines.push("  ".repeat(depth) + [row.class, ...row.equivalents].map(bracketed).join(" = "));
      list(row.class, depth + 1);
    }
  };
  list(null, 0);
  return lines;
}

async function classification(operand, reasoner, link, signal) {
  const found = await ask("classify", [operand], { reasoner }, { signal, label: "Classifying" });
  if (!found.consistent) return verdictOf({ ...found, verdict: "no" }, operand, link, signal);
  const [tree, empty] = [outline(found.classes), found.empty.slice(0, SHOWN).map(bracketed)];
  const [scope, errors] = [await scopeOf(operand, [...empty, ...tree], link, signal), slot()];
  const json = { operands: [operand], reasoner, format: "text" };
  const save = () =>
    errors.load(async () => saveFile("hierarchy.txt", (await request("POST", "operations/classify", { json })).bytes));
  const lines = tree.slice(0, SHOWN).map((line) => h("li", constraint(line, scope)));
  const told = `${counted(found.empty.length, "empty class", "empty classes")}: `;
  return [
    empty.length > 0 && note([told, constraint(empty.join(", "), scope)], "bad"),
    h("ul.why.bounded.hierarchy", { "aria-label": "Hierarchy" }, lines),
    tree.length > SHOWN &&
      h(".row.soft.small", `The first ${SHOWN} lines.`, button(".small", "Download all", save), errors),
    standing(found),
    warnings(found.warnings),
  ];
}
