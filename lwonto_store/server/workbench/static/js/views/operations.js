// Operations: choose one and its operands, and see the result change with each choice. The address holds the call.

import { writable } from "../access.js";
import { go, link, record } from "../address.js";
import { browse, graphs } from "../api.js";
import { lacks, wellFormed } from "../calls.js";
import { constraint } from "../constraints.js";
import { badge, button, card, counted, debounced, fill, h, nothing, number, switcher, warnings } from "../dom.js";
import { download } from "../download.js";
import { slot, toast } from "../feedback.js";
import { highlighted } from "../highlight.js";
import { namingSwitch } from "../naming.js";
import { argumentsForm, operandsForm } from "../operands.js";
import { optionsForm } from "../options.js";
import { asCommand, asSparql } from "../recipes.js";
import { saveAs } from "../saving.js";
import { stepsCard } from "../steps.js";
import { constraintTable } from "../table.js";
import { operations, verbs } from "../verbs.js";

const MOST_AXIOMS = 200;
const capital = (text) => text[0].toUpperCase() + text.slice(1);

export async function open(parameters) {
  const rows = await graphs();
  if (!rows.length) {
    const first = h("a.button.primary", { href: link("") }, "Add an ontology");
    return {
      title: "Operations",
      content: h(".page.slim", nothing("Nothing to operate on", "The store has no graph yet.", first)),
    };
  }
  let call = wellFormed(parameters.call ? parsed(parameters.call) : {}, rows);
  const [summary, operands, choices, result] = [h("p.soft"), h(".row.ends"), h(".slot.stack"), slot(".stack")];
  const [split, more, steps] = [h(".split"), h(".slot"), stepsCard()];
  const preview = () => result.load((signal) => outcome(structuredClone(call), rows, steps, signal));
  const previewSoon = debounced(preview, 150);

  function changed(step) {
    if (!split.isConnected) return;
    record({ call: JSON.stringify(call) }, step === true);
    result.load(() => new Promise(() => {}));
    previewSoon();
  }
  function build() {
    const focused = operands.contains(document.activeElement) && document.activeElement.ariaLabel;
    summary.textContent = `${capital(verbs.get(call.operation).summary)}.`;
    const [plain, folded] = optionsForm(call, rows, changed);
    fill(operands, operandsForm(call, rows, rebuild), plain);
    fill(more, folded);
    fill(choices, argumentsForm(call, changed));
    split.className = choices.firstChild ? "split" : "stack";
    if (focused) operands.querySelector(`[aria-label="${focused}"]`)?.focus();
  }
  function rebuild(next) {
    call = wellFormed(next, rows);
    build();
    changed(true);
  }

  const names = operations().map(({ name, label }) => [name, label]);
  const chooser = switcher("Operation", names, call.operation, (operation) => rebuild({ ...call, operation }));
  build();
  preview();
  const content = h(
    ".page",
    h(".row", h("h1.grow", "Operations"), namingSwitch()),
    h(".card.padded.stack.tight", h("div", chooser), summary, operands, more),
    fill(split, choices, h(".stack", result, steps)),
  );
  return { title: "Operations", content };
}

function parsed(text) {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    throw new Error("This link is cut short or damaged: its call is not JSON.");
  }
}

async function outcome(call, rows, steps, signal) {
  if (lacks(call)) return h(".card", nothing(lacks(call), "The result appears here, and follows each change."));
  const table = slot(".preview");
  // What a result keeps of its first operand is explained there, where the chain behind it is still stated.
  const source = verbs.get(call.operation).adds || call.map ? call : call.operands[0];
  const why = { source, reasoner: call.reasoner };
  const turn = (offset) =>
    table.load(async (inner) => (await constraintTable(call, { offset, turn, ...why, signal: inner })).content);
  const page = await constraintTable(call, { offset: 0, turn, ...why, signal });
  const { classes, properties, empty, report, left_out: leftOut } = await browse("summary", call, {}, { signal });
  const beyond = await browse("report", call, { limit: MOST_AXIOMS }, { signal });
  const save = async () => {
    const saved = await saveAs(call, "");
    if (!saved) return;
    steps.add(call, "Saved as", saved);
    rows.splice(0, rows.length, ...(await graphs()));
  };
  const fetchFile = async () => {
    const file = await download(call, call.operation);
    if (file) steps.add(call, `Downloaded ${file}`);
  };
  const useNext = () => {
    steps.add(call, "Used as an operand");
    go("operations", {
      call: JSON.stringify({ operation: call.operation === "project" ? "union" : "project", operands: [call] }),
    });
  };
  const counts = [
    counted(page.total, "constraint"),
    counted(classes, "class", "classes"),
    counted(properties, "property", "properties"),
  ];
  const actions = h(
    ".row.push",
    button("", "Use as operand", useNext),
    button("", "Download", fetchFile),
    writable() && button(".primary", "Save", save),
  );
  const read = `In the result, ${counted(report.weakened, "axiom")} weakened and ${report.ignored} ignored`;
  const caveats = [read, ...report.caveats].map((text) => h("p", text));
  const footer =
    !report.complete && h("footer.soft.small", h("details", h("summary", "More may follow in full OWL"), caveats));
  const marks = [h("span.soft.small", counts.join(" · ")), empty > 0 && badge(`${empty} empty`, "bad"), actions];
  const query = asSparql(call, rows);
  const command = asCommand(call, new URL(".", location.href).href.replace(/\/$/, ""));
  const run = h("a.button.quiet.small", { href: link("sparql", { query }) }, "Open in the editor");
  const sparql = query
    ? recipe("The same in SPARQL", highlighted(query), run)
    : card("The same in SPARQL", null, h("p.padded.soft", "No lw: function does this with all of these options."));
  return [
    warnings([...page.warnings, ...(leftOut ? [capital(leftOut)] : [])]),
    card("Result", marks, fill(table, page.content), footer),
    beyond.total > 0 && otherAxioms(beyond),
    h(".halves", sparql, recipe("The same as a command", command)),
  ];
}

/** What the result states beside its constraints, such as definitions, `some` edges and facts. */
function otherAxioms({ total, axioms, terms }) {
  const items = axioms.map((each) => h("li", constraint(each.axiom, { terms })));
  const rest = total > axioms.length && h("li.soft", `and ${counted(total - axioms.length, "more axiom")}`);
  return card("Other axioms of the result", badge(number(total)), h("ul.list.bounded", items, rest));
}

function recipe(title, content, more) {
  const text = h("pre.padded.bounded", content);
  const copy = async () => {
    getSelection().selectAllChildren(text);
    // The clipboard is closed to a page that came by plain HTTP from another machine.
    const copied = await navigator.clipboard?.writeText(text.textContent).then(
      () => true,
      () => false,
    );
    toast(copied ? "Copied" : "Selected: press Ctrl+C to copy");
  };
  return card(title, h(".row.push", more, button(".quiet.small", "Copy", copy)), text);
}
