// The editor: a tree, the form of the chosen term, the unsaved edits, and a reasoner to try them with.

import { writable } from "../access.js";
import { link, record, refresh } from "../address.js";
import { browse } from "../api.js";
import { button, field, fill, h, input, nothing, select } from "../dom.js";
import { draftOf } from "../editor/draft.js";
import { editsCard, otherDrafts } from "../editor/edits.js";
import { dialog, slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { reasonerCard } from "../editor/reasoner.js";
import { completingSort, sheetForm } from "../editor/sheet.js";
import { OTHERS, TermTree } from "../tree.js";

const KINDS = ["class", "object property", "data property", "annotation property", "individual"];

export async function open({ graph, term }) {
  const opened = await ontology(graph);
  if (!writable() || opened.isPast) {
    const why = writable() ? "A past revision never changes. Restore it first." : "This server is read-only.";
    return framed(opened, "edit", h(".card", nothing("This cannot be edited", why)));
  }
  const draft = draftOf(opened.head);
  const termLink = (name) => link("edit", { graph, term: name });
  const choose = (name) => {
    record({ term: (term = name) }, true);
    return showTerm();
  };
  const tree = new TermTree(draft.edited(), { onselect: ({ name }) => choose(name), others: OTHERS });
  const [details, conflict] = [slot(), slot()];
  const [edits, reasoner] = [editsCard(draft, edited, showConflict), reasonerCard(draft, termLink)];
  const [header] = opened.summary.iris;
  let shown;

  const showTerm = () =>
    details.load(async (signal) => {
      if (!term) {
        await tree.reveal(null);
        return h(
          ".card",
          nothing(
            "Choose a term, or create one",
            "Your edits stay in this browser until you save them as one revision.",
            header && h("a", { href: termLink(`<${header}>`) }, "Edit the ontology's header"),
          ),
        );
      }
      const sheet = await draft.ask("sheet", { term }, { signal });
      const actions = { take, link: termLink, onremoved: (step) => take(step, null) };
      if (shown?.term !== sheet.name || shown.kind !== sheet.kind)
        shown = Object.assign(sheetForm(sheet, draft, actions), { kind: sheet.kind });
      await Promise.all([
        shown.update(sheet, signal),
        placeOf(sheet, draft, signal).then((place) => tree.reveal(place)),
      ]);
      return shown;
    });

  async function take(step, next) {
    await draft.take(step);
    if (next !== undefined) record({ term: (term = next) }, true);
    edited();
  }

  async function edited() {
    tree.operand = draft.edited();
    reasoner.outdate();
    await tree.reload();
    await showTerm();
  }

  function showConflict(head) {
    const rebase = () => {
      draft.keep({ began: head.began, revision: head.revision, hash: head.hash });
      refresh();
    };
    const theirs = h(
      "a.button",
      { href: link("history", { graph, old: draft.revision, new: head.revision }) },
      "See their change",
    );
    const told = h(
      "p.grow",
      h("strong", "Another writer came first. "),
      `${graph} has changed since your edits began, so they were not saved. They are kept.`,
    );
    fill(
      conflict,
      h(".note.warn.row", { role: "alert" }, told, theirs, button(".primary", "Put my edits on top", rebase)),
    );
    conflict.scrollIntoView({ block: "nearest" });
  }

  draft.onsettle = () => void (details.isConnected && edited());
  if (draft.hash !== opened.head.hash) showConflict(opened.head);
  const create = () => createTerm(draft, opened.summary, shown?.isConnected && shown, take);
  tree.element.firstChild.append(button("", "New term", create));
  await edited();
  const follow = (parameters) => {
    term = parameters.term;
    showTerm();
  };
  return framed(
    opened,
    "edit",
    [conflict, otherDrafts(draft), h(".split", tree.element, h(".editing", details, h(".stack", edits, reasoner)))],
    { follow },
  );
}

/** Where the tree has the term, if anywhere. */
async function placeOf(sheet, draft, signal) {
  const tree = { individual: "individual", "annotation property": "property" }[sheet.kind];
  if (tree) return { ...sheet, tree, path: [] };
  const { terms } = await browse("names", draft.edited(), { terms: [sheet.name] }, { signal });
  return terms[sheet.name]?.kind ? browse("term", draft.edited(), { term: sheet.name, limit: 0 }, { signal }) : null;
}

function createTerm(draft, { prefixes }, selected, take) {
  const prefix = /^[\w.-]*:/.exec(selected ? selected.term : "")?.[0] ?? ("" in prefixes ? ":" : "");
  const name = input({ value: prefix, required: true, autofocus: true, placeholder: "A CURIE, or an IRI" });
  const label = input({ placeholder: "optional" });
  const parent = input({ placeholder: "optional" });
  const suggest = (chosen) =>
    (parent.value = selected && selected.kind === chosen.replace("individual", "class") ? selected.term : "");
  const kind = select(
    KINDS.map((each) => [each, each]),
    selected && selected.kind,
    suggest,
  );
  suggest(kind.value);
  const fields = [
    field("Kind", kind),
    field("Name", name),
    field("Label", label),
    field("Parent or type", completingSort(parent, draft, "class")),
  ];
  dialog("New term", "Create", fields, () => {
    const term = name.value.trim();
    if (!term || term.endsWith(":")) throw new Error("Write the new term's name after the prefix.");
    const above = {
      action: "add",
      term,
      field: kind.value === "individual" ? "types" : "parents",
      value: parent.value.trim(),
    };
    const more = [{ action: "set", term, field: "label", value: label.value.trim() }, above].filter(
      (change) => change.value,
    );
    return take([{ action: "create", term, value: kind.value }, ...more], term);
  });
  name.setSelectionRange(prefix.length, prefix.length);
}
