// Downloads a stored graph or a result, in a syntax that the user picks.

import { request } from "./api.js";
import { button, field, h, select } from "./dom.js";
import { dialog, toast } from "./feedback.js";
import { lasting } from "./memory.js";

const SYNTAXES = {
  turtle: ["Turtle", "ttl"],
  rdfxml: ["RDF/XML", "rdf"],
  ntriples: ["N-Triples", "nt"],
  jsonld: ["JSON-LD", "jsonld"],
  nquads: ["N-Quads", "nq"],
  trig: ["TriG", "trig"],
  n3: ["N3", "n3"],
  owlxml: ["OWL/XML", "owx"],
  functional: ["OWL functional syntax", "ofn"],
  manchester: ["Manchester syntax", "omn"],
  obo: ["OBO", "obo"],
  obographs: ["OBO Graphs JSON", "obojson"],
};

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** `operand` is a graph's name, or a call. Gives the file's name, unless the user cancels. */
export function download(operand, name = operand) {
  const choices = Object.entries(SYNTAXES).map(([format, [title, extension]]) => [format, `${title} (.${extension})`]);
  const syntax = select(choices, lasting.get("syntax", "turtle"));
  return dialog(`Download ${name}`, "Download", field("Syntax", syntax), async () => {
    const [format, label] = [syntax.value, "Writing the file"];
    const { operation, ...call } = typeof operand === "string" ? {} : operand;
    const { bytes, warnings } = await (operation
      ? request("POST", `operations/${operation}`, { json: { ...call, format }, label })
      : request("GET", "store", { query: { graph: operand, format }, label }));
    const file = `${name.replace(/[^\p{L}\p{N}.@-]+/gu, "-")}.${SYNTAXES[format][1]}`;
    saveFile(file, bytes);
    lasting.set("syntax", format);
    warnings.forEach(toast);
    return file;
  });
}

export const downloadButton = (graph, look = "") => button(look, "Download", () => download(graph));
