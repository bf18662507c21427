// Stores the result of a call as a graph. A graph that exists gets a revision only once the user has said so.

import { graphs, json, matching, spelled } from "./api.js";
import { field, h, input } from "./dom.js";
import { dialog, toast } from "./feedback.js";

export const isNamed = (row, name) => [row.name, row.graph, `lwg:${row.name}`, `<${row.graph}>`].includes(name);

export function announce(name, written) {
  const stored = written.revision ? `Saved ${name} as revision ${written.revision}` : `Saved ${name}`;
  toast(written.changed ? stored : `${name} has this content already`);
}

export function store({ operation, ...call }, into, more, headers) {
  const options = { json: { ...call, into, ...more }, headers, writes: true, label: "Saving" };
  return json("POST", `operations/${operation}`, options);
}

/** Gives the name that was saved to, unless the user cancels. */
export async function saveAs(call, suggested, { advice, message: told = "" } = {}) {
  const known = await graphs().catch(() => []);
  const existing = () => known.find((row) => isNamed(row, name.value.trim()));
  const name = input({ value: suggested, required: true, oninput: () => warn() });
  const [tag, message] = [input({ placeholder: "optional" }), input({ placeholder: "optional", value: told })];
  const warning = h(".note.warn", "This graph exists. Saving replaces its content, as its next revision.");
  const warn = () => (warning.hidden = !existing());
  warn();
  const fields = [
    advice && h("p.soft", advice),
    field("Name", name),
    warning,
    field("Message", message),
    field("Tag", tag),
  ];
  return dialog("Save as a graph", "Save", fields, async () => {
    const more = { tag: tag.value.trim() || null, message: message.value.trim() || null };
    const headers = existing() ? matching(existing().hash) : { "If-None-Match": "*" };
    announce(name.value.trim(), await store(call, name.value.trim(), more, headers));
    return name.value.trim();
  });
}

/** `head` is the graph's row in /graphs, unless it was dropped. */
export function restore(graph, revision, head, onrestored) {
  const effect = h("p", "Its content becomes the present one, as a new revision. No revision is lost.");
  return dialog(`Restore revision ${revision} of ${graph}?`, "Restore", effect, async () => {
    const headers = head ? matching(head.hash) : { "If-None-Match": "*" };
    const query = { graph, revision: spelled(graph, revision) };
    const options = { query, headers, writes: true, label: "Restoring" };
    announce(graph, await json("POST", "restore", options));
    await onrestored();
  });
}
