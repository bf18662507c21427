// The server words a message for the command line, and says beside it which options it advises. Here each becomes the
// name of a control. Advice that no control can follow is left out.

import { here } from "./address.js";
import { verbs } from "./forms/verbs.js";

/** The labels of the options with which a file is read. */
export const READING = {
  lenient: "Mend or skip bad statements",
  imports: "Include stored imports",
  merge_graphs: "Read all graphs as one",
  input_graph: "Graph to read",
  base: "Base IRI",
  encoding: "Encoding",
};
export const SAME_AS = "Follow owl:sameAs";

function controlFor({ option, value, command }) {
  const { view } = here();
  if (option === "verbose") return "“Reading report”";
  if (command === "check" || command === "repair")
    return ["map", "conservative"].includes(option) ? "“Alignments”" : "“Check”";
  if (command) return verbs.has(command) && `“${verbs.get(command).label}” in Operations`;
  if (option === "reasoner") {
    const { menu } = verbs.get("check").parameters.find(({ name }) => name === option);
    const label = menu.find((each) => each.value === value)?.label.split(":")[0];
    return label ? `the reasoner “${label}”` : "“Reasoner”";
  }
  if (option === "same_as") return view === "sparql" && `“${SAME_AS}”`;
  if (Object.hasOwn(READING, option) && view !== "alignments")
    return `“${READING[option]}”${view ? " when you store the file" : ""}`;
  const forms = { operations: [...verbs.values()], alignments: [verbs.get("match")] }[view] ?? [];
  const found = forms.flatMap((verb) => verb.parameters).find(({ name }) => name === option);
  return found && `“${found.label}${value ? `: ${value}` : ""}”`;
}

/** `options` are those of the response that has the message. Any other value comes back as it is. */
export function reworded(message, options = []) {
  const own = options.filter((each) => each.message === message && each.text);
  const [known, unknown] = [own.filter(controlFor), own.filter((each) => !controlFor(each))];
  const useless = unknown.filter(({ advice }) => !known.some((each) => each.advice === advice));
  const shorter = useless.reduce((text, { advice }) => text.replace(advice, ""), message);
  return known.reduce((text, each) => text.replace(each.text, () => controlFor(each)), shorter);
}
