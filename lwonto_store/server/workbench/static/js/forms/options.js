// A control for each option of an operation, chosen by the option's kind.

import { atRevision } from "../api.js";
import { alignmentOf, isSet, valueOf } from "./calls.js";
import { button, field, h, input, number, select } from "../dom.js";
import { slot } from "../feedback.js";
import { OF_GRAPHS, isNeeded, mainParameter, menuOf, verbs } from "./verbs.js";

// The address holds the call, and so the text of an alignment's file.
const LARGEST_ALIGNMENT = 300_000;
const REVISIONS_OFFERED = 20;

/** The terms of a line. A label in single quotes may hold spaces. */
export const termsIn = (line) => line.match(/'(?:[^'\\]|\\.)*'|\S+/g) ?? [];

/** The controls that are shown at once, and those under "More options". They write into `call`. */
export function optionsForm(call, rows, changed, verb = verbs.get(call.operation)) {
  const controlOf = (parameter) =>
    control(parameter, call, rows, (entered) => {
      const value = valueOf(parameter, entered);
      if (isSet(value)) call[parameter.name] = value;
      else delete call[parameter.name];
      changed();
    });
  // The main parameter has a card of its own, and an alignment is chosen beside the operands.
  const offered = verb.parameters.filter((each) => each !== mainParameter(verb) && each.kind !== "map");
  const shown = offered.filter((each) => each.common || isNeeded(verb, each));
  const folded = offered.filter((each) => !shown.includes(each));
  const more = h(
    "details",
    { open: folded.some(({ name }) => name in call) },
    h("summary.soft.small", "More options"),
    h(".row.starts.options-form", folded.map(controlOf)),
  );
  return [shown.map(controlOf), folded.length > 0 && more];
}

function control(parameter, call, rows, set) {
  const value = call[parameter.name];
  const { kind, label, help: title, choices, default: usual } = parameter;
  const menu = (entries, chosen) => field(label, Object.assign(select(entries, chosen, set, label), { title }));
  if (kind === "flag") {
    const box = h("input", { type: "checkbox", checked: value, onchange: () => set(box.checked) });
    return h("label.tick.button.quiet", { title }, box, label);
  }
  if (choices.includes(usual)) return menu(menuOf(parameter), value ?? usual);
  if (parameter.menu.length > 0) return menu([["", "The default"], ...menuOf(parameter)], value ?? "");
  if (OF_GRAPHS.includes(kind)) {
    return menu([["", "None"], ...graphNames(rows, value, call.operands).map((name) => [name, name])], value ?? "");
  }
  const attributes = {
    title,
    "aria-label": label,
    value: value ?? "",
    placeholder: parameter.example ?? usual,
    oninput: ({ target }) => set(target.value.trim()),
  };
  if (kind === "terms" || kind === "texts") return field(label, severalFields(kind, value ?? [], attributes, set));
  if (kind === "file") return field(label, h("textarea.mono", { ...attributes, rows: 3, spellcheck: "false" }));
  if (kind === "integer") return field(label, input({ ...attributes, type: "number" }));
  if (kind === "number") return field(label, input({ ...attributes, type: "number", step: "any" }));
  return field(label, input(attributes));
}

/** A field for each value, and always an empty one for the next. A field may also hold several names. */
function severalFields(kind, values, attributes, set) {
  const valuesIn = (text) => {
    const words = termsIn(text);
    return kind === "terms" || words.every((word) => /^(?:'.*'|[^=]*:[^=]*)$/.test(word)) ? words : [text.trim()];
  };
  const oninput = () => {
    if (fields.lastChild.value) add("");
    set([...fields.children].flatMap((each) => valuesIn(each.value)));
  };
  const fields = h(".stack.tight");
  const add = (value) => {
    const place = fields.children.length ? ` ${fields.children.length + 1}` : "";
    const more = place && { placeholder: "another", "aria-label": attributes["aria-label"] + place };
    fields.append(input({ ...attributes, ...more, value, oninput }));
  };
  [...values, ""].forEach(add);
  return fields;
}

/**
 * The stored graphs, then the last revisions of those that `related` names.
 * A link may name another revision, or a graph that is gone. It stays in the menu, so that the form shows the call.
 */
export function graphNames(rows, chosen, related = []) {
  const isRelated = ({ name }) => related.some((each) => each === name || String(each).startsWith(`${name}@`));
  const past = ({ name, revision }) =>
    Array.from({ length: Math.min(revision - 1, REVISIONS_OFFERED) }, (_, at) => atRevision(name, revision - 1 - at));
  const names = [...rows.map((row) => row.name), ...rows.filter(isRelated).flatMap(past)];
  return [...new Set([...names, ...(typeof chosen === "string" ? [chosen] : [])])];
}

/** The file's text. Bytes that are no UTF-8 are refused, or what is saved from it would have lost those letters. */
async function textIn(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2)] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not text in UTF-8. Save it in that encoding, uncompressed, and choose it again.`);
  }
}

/** `none` is the text for no alignment, and `largest` the most bytes of a file. */
export function alignmentPicker(call, parameter, rows, rebuild) {
  const { name: key = "map", label, none = "None", largest = LARGEST_ALIGNMENT } = parameter;
  const chosen = alignmentOf({ map: call[key] });
  const [errors, file] = [slot(), h("input", { type: "file", hidden: true, "aria-label": `${label} file` })];
  file.onchange = () =>
    errors.load(async () => {
      const [picked] = file.files;
      file.value = "";
      const advice = largest === LARGEST_ALIGNMENT ? " Save it as a graph under “Alignments”." : "";
      if (picked.size > largest) throw new Error(`${picked.name} is over ${number(largest / 1000)} KB.${advice}`);
      const text = await textIn(picked);
      rebuild({ ...call, [key]: { name: picked.name, text } });
    });
  const choices = [["", none], ...graphNames(rows, chosen).map((name) => [`graph ${name}`, name])];
  if (chosen.text != null) choices.push(["file", chosen.name]);
  const value = chosen ? (typeof chosen === "string" ? `graph ${chosen}` : "file") : "";
  const choose = (picked) => picked === "file" || rebuild({ ...call, [key]: picked.replace("graph ", "") || null });
  const title = "Two columns, SSSOM or Alignment API RDF";
  return [
    field(label, select(choices, value, choose, label)),
    button("", "From a file", () => file.click(), { title }),
    file,
    errors,
  ];
}
