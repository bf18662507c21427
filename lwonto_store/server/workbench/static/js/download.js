// Downloads a stored graph or a result, in a syntax that the user picks.

import { here } from "./address.js";
import { request } from "./api.js";
import { button, counted, field, h, select, warnings } from "./dom.js";
import { countOf, draftOf } from "./editor/draft.js";
import { dialog, notice } from "./feedback.js";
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

/** Saves the body of a response, and shows its warnings until the user has read them. */
export function saveResponse(file, response) {
  saveFile(file, response.bytes);
  if (response.warnings.length) notice(`Downloaded ${file}`, warnings(response.warnings));
}

/**
 * `operand` is a graph's name, or a call. With `head`, its row in /graphs, this tab's unsaved edits may be included.
 * Gives the file's name, unless the user cancels.
 */
export function download(operand, name = operand, head = null) {
  const choices = Object.entries(SYNTAXES).map(([format, [title, extension]]) => [format, `${title} (.${extension})`]);
  const syntax = select(choices, lasting.get("syntax", "turtle"));
  const draft = head && draftOf(head);
  const edits = draft ? countOf(draft) : 0;
  const edited = h("input", { type: "checkbox", checked: edits > 0 && here().view === "edit" });
  const choice = edits > 0 && h("label.tick", edited, `With my ${counted(edits, "unsaved edit")}`);
  const fetched = async (format, label) => {
    if (edited.checked) {
      await draft.settle();
      return request("POST", "edits/export", { json: { ...draft.edited(), format }, label });
    }
    if (typeof operand === "string") return request("GET", "store", { query: { graph: operand, format }, label });
    const { operation, ...call } = operand;
    return request("POST", `operations/${operation}`, { json: { ...call, format }, label });
  };
  return dialog(`Download ${name}`, "Download", [field("Syntax", syntax), choice], async () => {
    const format = syntax.value;
    const response = await fetched(format, "Writing the file");
    const file = `${fileName(name)}${edited.checked ? "-edited" : ""}.${SYNTAXES[format][1]}`;
    saveResponse(file, response);
    lasting.set("syntax", format);
    return file;
  });
}

export const fileName = (name) => name.replace(/[^\p{L}\p{N}.@-]+/gu, "-");
export const downloadButton = (graph, look = "", head = null) =>
  button(look, "Download", () => download(graph, graph, head));
