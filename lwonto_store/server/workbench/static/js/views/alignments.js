// Alignments: match two graphs or read a table, see the cells that clash and the doubtful ones first, decide, and save.

import { writable } from "../access.js";
import { go, link, record, refresh } from "../address.js";
import { graphs } from "../api.js";
import { valueOf } from "../forms/calls.js";
import { chain, constraint } from "../constraints.js";
import { badge, button, card, counted, debounced, field, fill, h, note, nothing, number } from "../dom.js";
import { select, switcher, warnings } from "../dom.js";
import { fileName, saveResponse } from "../download.js";
import { dialog, slot } from "../feedback.js";
import { standing } from "../layers.js";
import { namingSwitch } from "../naming.js";
import { alignmentPicker, optionsForm } from "../forms/options.js";
import { Review, fileNamed, keepFile } from "../review.js";
import { saveAs } from "../saving.js";
import { PAGE, pager } from "../table.js";
import { verbs } from "../forms/verbs.js";

const SOURCE = { label: "Cells", none: "Match the two graphs", largest: 32_000_000 };
const DECISIONS = { accepted: "Accept", rejected: "Reject" };

export async function open({ first = "", second = "", map: graph, file, ...given }) {
  const [rows, operands] = [await graphs(), [first, second]];
  const map = file ? fileNamed(file) : (graph ?? null);
  const match = verbs.get("match");
  const parameters = match.parameters.filter(({ name, kind }) => kind !== "map" && name !== "require_complete");
  const options = Object.fromEntries(parameters.map((each) => [each.name, valueOf(each, given[each.name])]));
  for (const name in options) if (options[name] === null) delete options[name];
  const move = (changes) => go("alignments", { first, second, map: graph, file, ...options, ...changes });
  const pickers = Object.entries({ first: "First graph", second: "Second graph" }).map(([key, label], at) => {
    const names = new Set([operands[at], ...rows.map((row) => row.name)]);
    const choices = [...names].map((name) => [name, name || "Choose one"]);
    return field(
      label,
      select(choices, operands[at], (name) => move({ [key]: name }), label),
    );
  });
  const source = alignmentPicker({ map }, SOURCE, rows, ({ map: chosen }) => {
    const isFile = chosen?.text != null;
    if (isFile) keepFile(chosen);
    // A file of the same name leaves the address as it is.
    if (isFile && chosen.name === file) return refresh();
    move(isFile ? { map: null, file: chosen.name } : { map: chosen, file: null });
  });
  let content;
  if (!first || !second) {
    const advice = "Their terms are matched by name, or by a table that you bring. You decide on each pair.";
    content = h(".card", nothing("Choose two graphs", advice));
  } else if (file && !map) {
    content = h(
      ".card",
      nothing(`Choose ${file} again`, "This browser no longer has the file. Your decisions are kept."),
    );
  } else content = reviewPanel(new Review(operands, map, rows), options);
  const changed = () => {
    record(Object.fromEntries(parameters.map(({ name }) => [name, options[name]])));
    content.recheck?.();
  };
  const [plain, folded] = optionsForm(options, rows, changed, { ...match, parameters });
  const heading = h(".row", h("h1.grow", "Alignments"), namingSwitch());
  const form = h(".card.padded.stack.tight", h(".row.ends", pickers, source, plain), folded);
  return { title: "Alignments", content: h(".page", heading, form, content) };
}

/** It has `recheck()`, for when the options have changed. */
function reviewPanel(review, options) {
  const [whole, verdict, list, errors, count] = [
    slot(".stack"),
    slot(".stack.tight"),
    slot(),
    slot(),
    h("span.soft.small"),
  ];
  const name = fileName(review.operands.join("-"));
  const filters = {
    All: () => true,
    Clashing: ({ key }) => review.clashes.has(key),
    Undecided: ({ key }) => !review.decisions[key],
    Accepted: ({ key }) => review.decisions[key] === "accepted",
    Rejected: ({ key }) => review.decisions[key] === "rejected",
  };
  let [shown, isSorted] = [[], false];
  const rows = new Map(); // Rows are changed in place, so that a click, the focus and an open reason outlast a check.
  const update = () => rows.forEach((row) => row.update());
  const turn = (offset) => {
    rows.clear();
    for (const cell of shown.slice(offset, offset + PAGE)) rows.set(cell, cellRow(cell, review, decide));
    update();
    fill(
      list,
      rows.size ? [h("ul.list.cells", [...rows.values()]), pager(offset, shown.length, turn)] : nothing("No such cell"),
    );
  };
  const filter = (title) => {
    shown = review.cells.filter(filters[title]);
    turn(0);
  };
  const download = () =>
    errors.load(async () => {
      const written = await review.written();
      saveResponse(`${name}.sssom.tsv`, { bytes: written.sssom, warnings: written.warnings });
    });
  const save = () =>
    errors.load(async () => {
      const map = { name, text: (await review.written()).ntriples };
      await saveAs({ operation: "alignment", map }, name, {
        advice: "An operation can then take it as its alignment.",
      });
    });
  const actions = [button("", "Download SSSOM", download), ...(writable() ? [button(".primary", "Save", save)] : [])];
  const kinds = switcher(
    "Show",
    Object.keys(filters).map((each) => [each, each]),
    "All",
    filter,
  );

  // Which cells stay is known only once the clashes are, so until then nothing can be saved.
  const check = () =>
    verdict.load(async (signal) => {
      const found = await review.check(options, signal);
      if (!isSorted) {
        review.cells.sort((one, other) => review.clashes.has(other.key) - review.clashes.has(one.key));
        isSorted = true;
        filter(kinds.choose("All"));
      } else update();
      const kept = review.cells.filter(review.keeps).length;
      count.textContent = `${number(kept)} of ${counted(review.cells.length, "cell")} stay`;
      for (const each of actions) each.disabled = !kept;
      return [verdictOn(review, found), warnings(found.warnings)];
    });
  const checkSoon = debounced(check, 200);
  function recheck() {
    if (!review.cells.length) return; // Their arrival starts the first check.
    for (const each of actions) each.disabled = true;
    verdict.load(() => new Promise(() => {}));
    checkSoon();
  }
  function decide(keys, decision) {
    review.decide(keys, decision);
    update();
    recheck();
  }
  const forget = () =>
    dialog("Forget all decisions?", "Forget", null, () => decide(Object.keys(review.decisions), null));
  whole.load(async (signal) => {
    await review.load(signal);
    if (!review.cells.length)
      return h(".card", nothing("No cells", "No term of one graph is paired with one of the other."));
    recheck();
    const [first, second] = review.operands;
    const legend = h("span.soft", `${first} = `, h("span.of-second", second));
    const tools = h(".row.padded", kinds, button(".quiet.small.push", "Forget decisions", forget));
    return [verdict, card("Cells", [legend, count, h(".row.push", actions)], errors, tools, list)];
  });
  return Object.assign(whole, { recheck });
}

function verdictOn({ clashes, decisions }, found) {
  const forced = [...clashes.keys()].filter((key) => decisions[key] === "accepted").length;
  const [title, text, tone] = forced
    ? [
        `${counted(forced, "accepted cell clashes", "accepted cells clash")}`,
        ", so the alignment would do that harm.",
        "bad",
      ]
    : clashes.size
      ? [counted(clashes.size, "cell clashes", "cells clash"), ". Each is left out unless you accept it.", "warn"]
      : ["No cell clashes", found.complete ? "." : ", as far as this layer can tell.", found.complete ? "good" : null];
  return [note([h("strong", title), text], tone), standing(found)];
}

/** It has `update()`, which shows the cell's decision and its clash. */
function cellRow(cell, review, decide) {
  const { key, confidence, comment } = cell;
  const { terms, operands } = review;
  const scope = { terms, link: (term) => link("terms", { graph: operands[terms[term].operand], term }) };
  const [pair, why, clashing] = [h("p", constraint(key, scope)), h(".slot"), badge("clashes", "bad")];
  const choose = (decision) => decide([key], review.decisions[key] === decision ? null : decision);
  const buttons = switcher("Decision", Object.entries(DECISIONS), null, choose);
  const [one, , other] = key.split(" ");
  const unknown = !(terms[one].kind && terms[other].kind) && badge("unknown term", "warn", "So the cell is not judged");
  const marks = h(".row", clashing, unknown, badge(confidence.toFixed(2), null, "Confidence"), buttons);
  const element = h("li", h(".row", h(".grow.title", pair, comment && h("p.soft.small", comment)), marks), why);
  let explained;
  element.update = () => {
    const clash = review.decisions[key] !== "rejected" && review.clashes.get(key);
    buttons.choose(review.decisions[key]);
    pair.classList.toggle("deprecated", !review.keeps(cell));
    clashing.hidden = !clash;
    if (explained !== (explained = JSON.stringify(clash))) fill(why, clash && reason(clash, scope));
  };
  return element;
}

function reason({ with: others, harm, axioms }, scope) {
  return h(
    ".why",
    h("p", others.length ? "It entails " : "By itself it entails ", constraint(harm, scope)),
    others.length > 0 && [h("p.small.soft", "together with these cells:"), chain(others, scope)],
    axioms.length > 0 &&
      h(
        "details",
        h("summary.small.soft", `from ${counted(axioms.length, "axiom")} of the two graphs`),
        chain(axioms, scope),
      ),
  );
}
