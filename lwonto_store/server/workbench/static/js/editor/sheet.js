// The editor's form for one class, property or individual. Each thing done in it is one step of the draft.

import { completing, termsOf } from "../completion.js";
import { constraint, scopeOf } from "../constraints.js";
import { badge, button, fill, h, input, number } from "../dom.js";
import { dialog, form, slot } from "../feedback.js";
import { kindDot } from "../naming.js";

const WORDS = ["some", "only", "value", "min", "max", "exactly", "and", "or", "not"];
const DATATYPES = ["string", "integer", "decimal", "double", "boolean", "date", "dateTime", "anyURI"].map(
  (name) => `xsd:${name}`,
);
const TITLES = {
  label: "Label",
  comment: "Comment",
  parents: "Parents",
  equivalents: "Equivalent to",
  disjoint_with: "Disjoint with",
  instances: "Instances",
  domains: "Domain",
  ranges: "Range",
  inverses: "Inverse of",
  types: "Types",
  same_as: "Same as",
  different_from: "Different from",
  values: "Values and annotations",
};
const HINTS = {
  class: "A class, or a restriction: hasPart some Wheel",
  range: "A class or a datatype",
  datatype: "A datatype, such as xsd:string",
  property: "A property",
  individual: "An individual",
  any: 'A property and its value, such as: rdfs:label "chat"@fr',
};

export const titleOf = (name) => TITLES[name] ?? name.replace("_", " ");

/** Completion for a field that holds this sort. */
export function completingSort(control, draft, sort) {
  const individuals = async (text, signal) =>
    (await draft.ask("individuals", { text, limit: 5 }, { signal, quiet: true })).terms;
  const terms = (text, signal) => termsOf(draft.edited(), sort === "property" ? sort : null)(text, signal);
  const both = async (text, signal) => (await Promise.all([terms(text, signal), individuals(text, signal)])).flat();
  const find = { individual: individuals, property: terms, datatype: async () => [] }[sort] ?? both;
  const words = {
    class: [...WORDS, ...DATATYPES],
    range: DATATYPES,
    datatype: DATATYPES,
    any: ["rdfs:label", "rdfs:comment", "rdfs:seeAlso"],
  };
  return completing(control, find, words[sort]);
}

const annotations = (texts = [], scope) => texts.map((text) => h("p.small.soft.aside", constraint(text, scope)));

/** Asks first if annotations, such as the references of a definition, would go too. Gives true once it has run. */
async function unlessRefused(texts, run) {
  const go = () => run().then(() => true);
  if (!texts?.length) return go();
  const told = [h("p", "Its annotations go too:"), annotations(texts, { terms: {} })];
  return dialog("Remove this with its annotations?", "Remove", told, go);
}

/**
 * The field of the label or the comment, with its language and its annotations.
 * A change names the text that it replaces, since a term may have several, and another writer may reword one.
 */
function textForm(term, name, control, draft, take) {
  const [title, notes, errors] = [h("span"), h(".slot"), slot()];
  const change = (value) => ({ action: "set", term, field: name, value, old, ...place });
  let [old, place, about, pending] = ["", {}, {}, 0];
  const atStake = () => !control.value && about.annotations?.length > 0 && about.annotations;
  // Save takes what is typed without asking, so a removal that needs a question is not noted.
  const noteTyped = () => draft.type(change(control.value === old || atStake() ? null : control.value));
  const commit = async () => {
    const step = change(control.value);
    [old, pending] = [step.value, pending + 1];
    try {
      await take([step]);
    } catch (error) {
      old = step.old;
      noteTyped();
      throw error;
    } finally {
      pending--;
    }
  };
  control.addEventListener("input", noteTyped);
  control.addEventListener("change", () =>
    errors.load(async () => {
      if (!(await unlessRefused(atStake(), commit))) control.value = old;
    }),
  );
  const element = h("div", h("label.field", title, control), notes, errors);
  element.update = (sheet, scope) => {
    if (pending || control === document.activeElement) return;
    const typed = draft.typedIn(term, name);
    [old, about] = [typed?.old ?? sheet[name] ?? "", sheet.texts[name] ?? {}];
    place = { property: (typed ?? about).property, language: (typed ?? about).language };
    control.value = typed?.value ?? old;
    const [property, mark] = [about.property !== `rdfs:${name}` && about.property, about.language || about.datatype];
    fill(title, TITLES[name], property && [" · ", constraint(property, scope)], mark ? [" ", badge(mark)] : null);
    fill(notes, annotations(about.annotations, scope));
  };
  return element;
}

/** `take(step)` makes a step. The form's `update(sheet)` shows new values and leaves what is being typed. */
export function sheetForm(first, draft, { take, link, onremoved }) {
  const term = first.name;
  const errors = slot();
  const set = (name, value) => errors.load(() => take([{ action: "set", term, field: name, value }]));
  const controls = { label: input(), comment: h("textarea.growing", { rows: 3 }) };
  const texts = Object.entries(controls).map(([name, control]) => textForm(term, name, control, draft, take));
  const flags = Object.keys(first.flags).map((name) =>
    h("input", { type: "checkbox", name, onchange: (event) => set(name, event.target.checked) }),
  );
  const sets = Object.entries(first.sets).map(([name, { sort }]) => setForm(term, name, sort, draft, take));
  const remove = () =>
    dialog(`Remove ${term}?`, "Remove", h("p", "Each axiom that mentions it goes too. You can undo this."), () =>
      onremoved([{ action: "remove", term }]),
    );
  const element = h(
    "section.card",
    { "aria-label": "Term" },
    h("header", kindDot(first), h("h2", term), badge(first.kind), button(".small.danger.push", "Remove", remove)),
    h(
      ".padded.stack.tight",
      texts,
      flags.length > 0 &&
        h(
          ".row.flags",
          flags.map((box) => h("label.tick", box, titleOf(box.name))),
        ),
      errors,
    ),
    sets,
  );
  element.term = term;
  element.update = async (sheet, signal) => {
    const lines = [
      ...Object.values(sheet.texts).flatMap((each) => [each.property, ...each.annotations]),
      ...Object.values(sheet.sets).flatMap((each) => [...each.values, ...Object.values(each.annotations).flat()]),
    ];
    const scope = await scopeOf(draft.edited(), lines, link, signal);
    for (const each of texts) each.update(sheet, scope);
    for (const box of flags) box.checked = sheet.flags[box.name];
    for (const each of sets) each.update(sheet.sets, scope);
  };
  return element;
}

function setForm(term, name, sort, draft, take) {
  const title = titleOf(name);
  const change = (action, value) => ({ action, term, field: name, value });
  const [list, errors] = [h("ul.slot.members"), slot()];
  const text = input({ placeholder: HINTS[sort], "aria-label": `Add to ${title}`, required: true });
  for (const event of ["input", "change"]) {
    text.addEventListener(event, () => draft.type(change("add", text.value.trim() || null)));
  }
  const add = async () => {
    const value = text.value.trim();
    await take([change("add", value)]);
    if (text.value.trim() === value) text.value = "";
  };
  const replace = (old) => {
    const attributes = { value: old, required: true, "aria-label": title };
    const edited = sort === "any" ? h("textarea.growing", { ...attributes, rows: 4 }) : input(attributes);
    const step = () => edited.value.trim() !== old && take([{ ...change("replace", edited.value.trim()), old }]);
    dialog(`Change in ${title}`, "Change", completingSort(edited, draft, sort), step);
  };
  const discard = (value, notes) =>
    errors.load(() => unlessRefused(notes, () => take([change("discard", value)])).then(() => text.focus()));
  const adder = form(".row", errors, add, h(".grow", completingSort(text, draft, sort)), h("button", "Add"));
  const element = h("section.set", { "aria-label": title }, h("h3", title), h(".stack.tight", list, adder, errors));
  element.update = ({ [name]: { values, total, annotations: notes } }, scope) => {
    const row = (value) =>
      h(
        "li.line",
        h("div", constraint(value, scope), annotations(notes[value], scope)),
        button(".quiet.small", "Change", () => replace(value), { "aria-label": `Change ${value}` }),
        button(".quiet.small", "×", () => discard(value, notes[value]), { "aria-label": `Remove ${value}` }),
      );
    if (text !== document.activeElement) text.value = draft.typedIn(term, name)?.value ?? "";
    fill(list, values.map(row), total > values.length && h("li.soft", `and ${number(total - values.length)} more`));
  };
  return element;
}
