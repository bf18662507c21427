// What the editor shows of its draft: the unsaved edits with Save, and the drafts of other tabs.

import { record, refresh } from "../address.js";
import { graphs } from "../api.js";
import { badge, button, card, counted, fill, h, input, time } from "../dom.js";
import { countOf } from "./draft.js";
import { dialog, form, slot } from "../feedback.js";
import { announce } from "../saving.js";
import { titleOf } from "./sheet.js";

function described({ action, term, field, value, old }) {
  if (action === "create") return `Create the ${value} ${term}`;
  if (action === "remove") return `Remove ${term}`;
  const sign = { add: "+", discard: "−", set: "=", replace: `${old} →` }[action];
  return `${term} · ${titleOf(field).toLowerCase()} ${sign} ${value === "" ? "none" : value}`;
}

const lines = (changes) =>
  h(
    "div",
    changes.map((change) => h("p", described(change))),
  );

function startAgain() {
  record({ term: null });
  refresh();
}

/** `edited()` is called when an edit is undone, and `onconflict(head)` when another writer came first. */
export function editsCard(draft, edited, onconflict) {
  const [list, errors, count] = [h("ol.list.bounded.small"), slot(), badge("")];
  const message = input({ placeholder: "What changed", "aria-label": "Message", value: draft.message });
  message.addEventListener("input", () => draft.keep({ message: message.value }));
  const undo = (step) => {
    draft.keep({ steps: draft.steps.filter((other) => other !== step) });
    return step.some((change) => change.action === "create") ? startAgain() : edited();
  };
  const untype = (change) => {
    draft.type({ ...change, value: null });
    edited();
  };
  const save = async () => {
    try {
      announce(draft.name, await draft.save());
      refresh();
    } catch (error) {
      const head = error.status === 412 && (await graphs()).find((row) => row.name === draft.name);
      if (!head) throw error;
      onconflict(head);
    }
  };
  const discard = () =>
    dialog("Discard all unsaved edits?", "Discard", null, () => {
      draft.discard();
      startAgain();
    });
  const clear = button(".quiet.small.push", "Discard all", discard);
  const controls = h(".row", h(".grow.completing", message), h("button.primary", "Save"));
  const row = (changes, act, more) => h("li.line", lines(changes), more, button(".quiet.small", "Undo", act));
  draft.onchange = () => {
    const items = [
      ...draft.steps.map((step) => row(step, () => undo(step))),
      ...draft.typed.map((change) => row([change], () => untype(change), badge("typed", null, "Save adds this too"))),
    ];
    fill(list, items.length ? items : h("li.soft", "None yet."));
    count.textContent = items.length;
    clear.hidden = !items.length;
  };
  draft.onchange();
  // Save comes before the list, which changes its height when a field loses the focus.
  return card("Unsaved edits", [count, clear], form(".padded.stack.tight", errors, save, controls, errors), list);
}

export function otherDrafts(draft) {
  return draft.others().map((other) => {
    const takeOver = () => {
      draft.takeOver(other);
      refresh();
    };
    const discard = () =>
      dialog("Discard those edits?", "Discard", h("p", "A tab that is still open keeps its own."), () => {
        other.forget();
        element.remove();
      });
    const told = h("summary", `Another tab, open or closed, has ${counted(countOf(other), "unsaved edit")}`);
    if (other.time) told.append(", from ", time(other.time));
    const element = h(
      ".note.row",
      h("details.grow", told, h(".small.bounded", lines([...other.steps.flat(), ...other.typed]))),
      button(".small", "Take them over", takeOver),
      button(".quiet.small", "Discard them", discard),
    );
    return element;
  });
}
