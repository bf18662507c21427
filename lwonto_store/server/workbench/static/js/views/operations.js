// Operations and questions: choose one and its operands, and see the result follow. The address holds the call.

import { writable } from "../access.js";
import { go, link, record } from "../address.js";
import { browse, graphs } from "../api.js";
import { answerCard } from "../forms/answer.js";
import { lacks, wellFormed } from "../forms/calls.js";
import { constraint } from "../constraints.js";
import { badge, button, capital, card, counted, debounced, fill, h, nothing, number } from "../dom.js";
import { select, switcher, warnings } from "../dom.js";
import { download } from "../download.js";
import { slot, toast } from "../feedback.js";
import { highlighted } from "../highlight.js";
import { namingSwitch } from "../naming.js";
import { argumentsForm, operandsForm } from "../forms/operands.js";
import { optionsForm } from "../forms/options.js";
import { reasonsFor } from "../forms/reasons.js";
import { asCommand, asSparql } from "../forms/recipes.js";
import { saveAs } from "../saving.js";
import { stepsCard } from "../forms/steps.js";
import { constraintTable } from "../table.js";
import { isQuestion, operations, questions, verbs } from "../forms/verbs.js";

const MOST_AXIOMS = 200;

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
  const [split, more, recipes, steps] = [h(".split"), h(".grow"), h(".halves.slot"), stepsCard()];
  // These take the call as the form shows it, also while the result is still that of an earlier one.
  const actions = actionButtons(() => structuredClone(call), rows, steps);
  const showCall = () => {
    for (const each of actions) each.disabled = Boolean(lacks(call));
    fill(recipes, !lacks(call) && recipeCards(call, rows));
  };
  const preview = () => result.load((signal) => outcome(structuredClone(call), signal));
  const previewSoon = debounced(preview, 150);

  function changed(step) {
    if (!split.isConnected) return;
    record({ call: JSON.stringify(call) }, step === true);
    showCall();
    result.load(() => new Promise(() => {}));
    previewSoon();
  }
  function build() {
    const focused = operands.contains(document.activeElement) && document.activeElement.ariaLabel;
    summary.textContent = `${capital(verbs.get(call.operation).summary)}.`;
    chooser.choose(call.operation);
    asker.value = isQuestion(verbs.get(call.operation)) ? call.operation : "";
    for (const each of actions) each.hidden = Boolean(asker.value);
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

  const named = (some) => some.map(({ name, label }) => [name, label]);
  const choose = (operation) => rebuild({ ...call, operation });
  const chooser = switcher("Operation", named(operations()), call.operation, choose);
  const asker = select([["", "Or ask a question"], ...named(questions())], "", choose, "Question");
  build();
  showCall();
  preview();
  const content = h(
    ".page",
    h(".row", h("h1.grow", "Operations"), namingSwitch()),
    h(
      ".card.padded.stack.tight",
      h(".row", chooser, asker),
      summary,
      operands,
      h(".row.starts", more, h(".row.push", actions)),
    ),
    fill(split, choices, h(".stack", result, recipes, steps)),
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

function actionButtons(current, rows, steps) {
  const save = async (call) => {
    const saved = await saveAs(call, "");
    if (!saved) return;
    steps.add(call, "Saved as", saved);
    rows.splice(0, rows.length, ...(await graphs()));
  };
  const fetchFile = async (call) => {
    const file = await download(call, call.operation);
    if (file) steps.add(call, `Downloaded ${file}`);
  };
  const useNext = (call) => {
    steps.add(call, "Used as an operand");
    const operation = call.operation === "project" ? "union" : "project";
    go("operations", { call: JSON.stringify({ operation, operands: [call] }) });
  };
  return [
    button("", "Use as operand", () => useNext(current())),
    button("", "Download", () => fetchFile(current())),
    ...(writable() ? [button(".primary", "Save", () => save(current()))] : []),
  ];
}

async function outcome(call, signal) {
  if (lacks(call)) return h(".card", nothing(lacks(call), "The result appears here, and follows each change."));
  if (isQuestion(verbs.get(call.operation))) return answerCard(call, signal);
  const [table, explain] = [slot(".preview"), reasonsFor(call)];
  const turn = (offset) =>
    table.load(async (inner) => (await constraintTable(call, { offset, turn, explain, signal: inner })).content);
  const page = await constraintTable(call, { offset: 0, turn, explain, signal });
  const { classes, properties, empty, report, left_out: leftOut } = await browse("summary", call, {}, { signal });
  const beyond = await browse("report", call, { limit: MOST_AXIOMS }, { signal });
  const counts = [
    counted(page.total, "constraint"),
    counted(classes, "class", "classes"),
    counted(properties, "property", "properties"),
  ];
  const read = `In the result, ${counted(report.weakened, "axiom")} weakened and ${report.ignored} ignored`;
  const caveats = [read, ...report.caveats].map((text) => h("p", text));
  const footer =
    !report.complete && h("footer.soft.small", h("details", h("summary", "More may follow in full OWL"), caveats));
  const marks = [h("span.soft.small", counts.join(" · ")), empty > 0 && badge(`${empty} empty`, "bad")];
  return [
    warnings([...page.warnings, ...(leftOut ? [capital(leftOut)] : [])]),
    card("Result", marks, fill(table, page.content), footer),
    beyond.total > 0 && otherAxioms(beyond),
  ];
}

function recipeCards(call, rows) {
  const query = asSparql(call, rows);
  const command = asCommand(call, new URL(".", location.href).href.replace(/\/$/, ""));
  const run = h("a.button.quiet.small", { href: link("sparql", { query }) }, "Open in the editor");
  const sparql = query
    ? recipe("The same in SPARQL", highlighted(query), run)
    : card("The same in SPARQL", null, h("p.padded.soft", "No lw: function does this with all of these options."));
  return [sparql, recipe("The same as a command", command)];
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
