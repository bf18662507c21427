// The answer to any question of the table of verbs, in any of its formats.

import { request, textOf } from "../api.js";
import { button, card, h, number, select, warnings } from "../dom.js";
import { saveFile } from "../download.js";
import { slot } from "../feedback.js";
import { reworded } from "../wording.js";
import { verbs } from "./verbs.js";

const LONGEST_SHOWN = 100_000;
const EXTENSIONS = { text: "txt", markdown: "md", turtle: "ttl", ntriples: "nt", rdfxml: "rdf", update: "ru" };

export async function answerCard({ operation, ...given }, signal) {
  const { formats } = verbs.get(operation);
  const answer = slot(".padded.stack.tight");
  const show = (format) =>
    answer.load(async (inner) => {
      const options = { json: { ...given, format }, signal: AbortSignal.any([signal, inner]), label: "Asking" };
      const { bytes, warnings: told, options: advised } = await request("POST", `operations/${operation}`, options);
      const text = textOf(bytes).replace(/.+/g, (line) => reworded(line, advised));
      const save = () => saveFile(`${operation}.${EXTENSIONS[format] ?? format}`, bytes);
      const cut = text.length > LONGEST_SHOWN && `The first ${number(LONGEST_SHOWN)} characters. The file has all.`;
      return [
        warnings(told),
        h("pre.bounded", text.slice(0, LONGEST_SHOWN)),
        h(".row.soft.small", cut, button(".small.push", "Download", save)),
      ];
    });
  const readable = formats.find((format) => format !== "json");
  await show(readable);
  const choices = formats.map((format) => [format, format]);
  return card("Answer", h(".push", select(choices, readable, show, "Format")), answer);
}
