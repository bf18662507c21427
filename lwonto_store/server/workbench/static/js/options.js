// The options of an operation. Each is offered where the server's table of verbs says that the operation takes it.

import { button, field, h, input, select } from "./dom.js";
import { slot } from "./feedback.js";
import { LAYERS } from "./layers.js";

const METHODS = [
  ["", "Star: the smallest"],
  ["bot", "Bottom: also all above"],
  ["top", "Top: also all below"],
];
const flag = (label, more) => ({ label, kind: "flag", ...more });
const chooser = (label, placeholder, name) => ({ label, placeholder, name, kind: "texts", chooses: true });

/** `name` is the command's option, where that is not the key with dashes. One that `chooses` stands in for ticks. */
export const OPTIONS = {
  reasoner: { label: "Reasoner", kind: "text", choices: [["", "The default"], ...LAYERS] },
  method: { label: "Method", kind: "text", choices: METHODS },
  subsets: chooser("OBO subset", "goslim_generic", "subset"),
  strict: flag("Strict"),
  as_stated: flag("As stated"),
  constraints_only: flag("Constraints only"),
  descendants_of: { ...chooser("Descendants of", "a term"), folded: true },
  ancestors_of: { ...chooser("Ancestors of", "a term"), folded: true },
  annotated_with: { ...chooser("Annotated with", "property=value"), folded: true },
  ontology_iri: { label: "Ontology IRI", kind: "text", folded: true },
  version_iri: { label: "Version IRI", kind: "text", folded: true },
  keep_header: flag("Keep the header", { folded: true }),
  ignore_missing: flag("Skip missing terms", { folded: true }),
};
// The address holds the call, and so the text of an alignment's file.
const LARGEST_ALIGNMENT = 300_000;

/** The options that are set in `given`, of those in `parameters`. A link may hold anything. */
export function optionsOf(given, parameters) {
  const read = { flag: Boolean, text: String, texts: (value) => [value].flat().map(String) };
  const taken = Object.keys(OPTIONS).filter((key) => parameters.has(key) && given[key] && given[key].length !== 0);
  return Object.fromEntries(taken.map((key) => [key, read[OPTIONS[key].kind](given[key])]));
}

/** An alignment is a stored graph's name, or `{name, text}` of a file. */
export function alignmentOf({ map }) {
  if (map && typeof map === "string") return map;
  return typeof map?.text === "string" && { name: String(map.name), text: map.text };
}

/** `parameters` gives the help of each key that the operation takes. The form writes into `call`. */
export function optionsForm(call, parameters, changed) {
  const control = ([key, { label, kind, choices, placeholder }]) => {
    const title = parameters.get(key);
    const set = (value) => {
      if (value) call[key] = kind === "texts" ? [value] : value;
      else delete call[key];
      changed();
    };
    if (choices) return field(label, select(choices, call[key] ?? "", set, label));
    if (kind === "flag") {
      const box = h("input", { type: "checkbox", checked: call[key], onchange: () => set(box.checked) });
      return h("label.tick.button.quiet", { title }, box, label);
    }
    const value = [call[key] ?? []].flat().join(" ");
    const text = input({ value, title, placeholder, onchange: () => set(text.value.trim()) });
    return field(label, text);
  };
  const offered = Object.entries(OPTIONS).filter(([key]) => parameters.has(key));
  const folded = offered.filter(([, option]) => option.folded);
  const more = h(
    "details",
    { open: folded.some(([key]) => key in call) },
    h("summary.soft.small", "More options"),
    h(".row.ends.options-form", folded.map(control)),
  );
  return [offered.filter(([, option]) => !option.folded).map(control), folded.length > 0 && more];
}

export function alignmentPicker(call, rows, rebuild) {
  const chosen = alignmentOf(call);
  const [errors, file] = [slot(), h("input", { type: "file", hidden: true, "aria-label": "Alignment file" })];
  file.onchange = () =>
    errors.load(async () => {
      const [picked] = file.files;
      if (picked.size > LARGEST_ALIGNMENT)
        throw new Error(`${picked.name} is over 300 KB. Store it as a graph, or use --map on the command line.`);
      rebuild({ ...call, map: { name: picked.name, text: await picked.text() } });
    });
  const names = [...new Set([...rows.map((row) => row.name), ...(typeof chosen === "string" ? [chosen] : [])])];
  const choices = [["", "None"], ...names.map((name) => [`graph ${name}`, name])];
  if (chosen.text != null) choices.push(["file", chosen.name]);
  const value = chosen ? (typeof chosen === "string" ? `graph ${chosen}` : "file") : "";
  const choose = (picked) => rebuild({ ...call, map: picked.replace("graph ", "") || null });
  const title = "Two columns, SSSOM or Alignment API RDF";
  return [
    field("Alignment", select(choices, value, choose, "Alignment")),
    button("", "From a file", () => file.click(), { title }),
    file,
    errors,
  ];
}
