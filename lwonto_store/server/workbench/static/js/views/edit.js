// The editor: a tree, the form of the chosen term, the unsaved edits, and a reasoner to try them with.

import { writable } from "../access.js";
import { link, record, refresh } from "../address.js";
import { browse, graphs } from "../api.js";
import { badge, button, card, field, fill, h, input, nothing, select } from "../dom.js";
import { Draft } from "../draft.js";
import { dialog, form, slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { reasonerCard } from "../reasoner.js";
import { announce } from "../saving.js";
import { completingSort, sheetForm, titleOf } from "../sheet.js";
import { TermTree } from "../tree.js";

const KINDS = ["class", "object property", "data property", "annotation property", "individual"];

export async function open({ graph, term }) {
  const opened = await ontology(graph);
  if (!writable() || opened.isPast) {
    const why = writable() ? "A past revision never changes. Restore it first." : "This server is read-only.";
    return framed(opened, "edit", h(".card", nothing("This cannot be edited", why)));
  }
  const draft = new Draft(opened.head);
  const termLink = (name) => link("edit", { graph, term: name });
  const choose = (name) => {
    record({ term: (term = name) }, true);
    return showTerm();
  };
  const individuals = (parameters, signal) => draft.ask("individuals", parameters, { signal });
  const tree = new TermTree(draft.edited(), { onselect: ({ name }) => choose(name), individuals });
  const [details, conflict] = [slot(), slot()];
  const [edits, reasoner] = [editsCard(draft, edited, showConflict), reasonerCard(draft, termLink)];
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
    edits.update();
    reasoner.outdate();
    await tree.reload();
    await showTerm();
  }

  function showConflict(head) {
    const rebase = () => {
      draft.keep(draft.steps, head);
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
    [conflict, h(".split", tree.element, h(".editing", details, h(".stack", edits, reasoner)))],
    { follow },
  );
}

/** Where the tree has the term. An annotation property is in no tree. */
async function placeOf(sheet, draft, signal) {
  if (sheet.kind === "individual") return { ...sheet, tree: "individual", path: [] };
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

function described({ action, term, field: name, value }) {
  if (action === "create") return `Create the ${value} ${term}`;
  if (action === "remove") return `Remove ${term}`;
  const sign = { add: "+", discard: "−", set: "=" }[action];
  return `${term} · ${titleOf(name).toLowerCase()} ${sign} ${value === "" ? "none" : value}`;
}

function editsCard(draft, edited, onconflict) {
  const [list, errors, count] = [h("ol.list.bounded.small"), slot(), badge("")];
  const message = input({ placeholder: "What changed", "aria-label": "Message" });
  const keep = (steps) => {
    const undone = draft.steps.filter((step) => !steps.includes(step)).flat();
    draft.keep(steps);
    if (!undone.some((change) => change.action === "create")) return edited();
    record({ term: null });
    refresh();
  };
  const save = async () => {
    try {
      announce(draft.name, await draft.save(message.value.trim() || null));
      refresh();
    } catch (error) {
      const head = error.status === 412 && (await graphs()).find((row) => row.name === draft.name);
      if (!head) throw error;
      onconflict(head);
    }
  };
  const discard = () =>
    dialog("Discard all unsaved edits?", "Discard", null, () => {
      draft.keep([]);
      record({ term: null });
      refresh();
    });
  const clear = button(".quiet.small.push", "Discard all", discard);
  const saving = form(
    ".pager.stack.tight",
    errors,
    save,
    h(".row", h(".grow.completing", message), h("button.primary", "Save")),
    errors,
  );
  const update = () => {
    const undo = (step) => button(".quiet.small", "Undo", () => keep(draft.steps.filter((other) => other !== step)));
    const items = draft.steps.map((step) =>
      h(
        "li.line",
        h(
          "div",
          step.map((change) => h("p", described(change))),
        ),
        undo(step),
      ),
    );
    fill(list, items.length ? items : h("li.soft", "None yet."));
    count.textContent = items.length;
    clear.hidden = !items.length;
  };
  return Object.assign(card("Unsaved edits", [count, clear], list, saving), { update });
}
