// Consistency and classification of a draft, unsaved edits included, by the layer that the user chooses.

import { ask, request, textOf } from "./api.js";
import { constraint, scopeOf } from "./constraints.js";
import { button, card, counted, field, h, input, note, select, warnings } from "./dom.js";
import { saveFile } from "./download.js";
import { slot } from "./feedback.js";
import { layers, standing } from "./layers.js";
import { lasting } from "./memory.js";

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

/** The text of classify is an indented tree, then the empty classes, and last a line on the layer. */
async function classification(operand, reasoner, link, signal) {
  const json = { operands: [operand], reasoner, format: "text" };
  const response = await request("POST", "operations/classify", { json, signal, label: "Classifying" });
  const lines = textOf(response.bytes).trimEnd().split("\n");
  const lastLine = lines.pop().replace("# layer", "Layer");
  const end = lines.includes("owl:Nothing") ? lines.indexOf("owl:Nothing") : lines.length;
  const empty = lines.slice(end + 1).map((line) => line.replace("  = ", ""));
  const tree = lines.slice(1, Math.min(end, SHOWN));
  const scope = await scopeOf(operand, [...empty.slice(0, SHOWN), ...tree], link, signal);
  const save = button(".small", "Download all", () => saveFile("hierarchy.txt", response.bytes));
  return [
    lines[0] === "inconsistent" && note(h("strong", "Inconsistent"), "bad"),
    empty.length > 0 &&
      note(
        [
          `${counted(empty.length, "empty class", "empty classes")}: `,
          constraint(empty.slice(0, SHOWN).join(", "), scope),
        ],
        "bad",
      ),
    h(
      "ul.why.bounded.hierarchy",
      { "aria-label": "Hierarchy" },
      tree.map((line) => h("li", constraint(line.slice(2), scope))),
    ),
    end > SHOWN && h(".row.soft.small", `and ${counted(end - SHOWN, "more line")}`, save),
    h("p.soft.small", lastLine),
    warnings(response.warnings),
  ];
}
