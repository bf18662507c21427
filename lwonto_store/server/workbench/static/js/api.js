// The server's public routes. Addresses are relative, so the workbench also works under a proxy's path.

import { askForToken, credentials, server } from "./access.js";
import { withProgress } from "./feedback.js";
import { reworded } from "./wording.js";

const NOTED = "application/vnd.lwonto.noted";

/**
 * Gives the body as bytes, with its media type, the headers, the warnings and the `options` that those advise.
 * An error has the server's message, `status` and `options`.
 */
export async function request(method, path, options = {}) {
  const { label = "Loading", writes, quiet } = options;
  if (writes && server.needs_token && !server.may_write && !(await askForToken())) {
    throw new Error("Nothing was written: this server needs its token for a write.");
  }
  const sent = exchange(method, path, options);
  try {
    return await (quiet ? sent : withProgress(label, sent));
  } catch (error) {
    if (error.status === 401 && (await askForToken())) return request(method, path, options);
    throw error;
  }
}

async function exchange(method, path, { query = {}, json, body, headers, signal, writes }) {
  const fields = String(new URLSearchParams(Object.entries(query).filter(([, value]) => value)));
  const response = await fetch(fields ? `${path}?${fields}` : path, {
    method,
    signal,
    body: json ? JSON.stringify(json) : body,
    headers: {
      Prefer: "lwonto-notes",
      ...(json && { "Content-Type": "application/json" }),
      ...(writes && credentials()),
      ...headers,
      // An error then comes as JSON.
      Accept: `${headers?.Accept ?? "*/*"}, application/json;q=0.1`,
    },
  }).catch((error) => {
    throw signal?.aborted ? error : new Error("The server does not answer. Is lwonto serve still running?");
  });
  const type = response.headers.get("Content-Type") ?? "";
  if (!response.ok) {
    const text = await response.text();
    const ours = response.headers.has("Lwonto-Error");
    const { error, options = [] } = ours && type.includes("json") ? JSON.parse(text) : { error: ours && text.trim() };
    const message = reworded(error, options) || `The server answered ${response.status} ${response.statusText}.`;
    throw Object.assign(new Error(message), { status: response.status, options });
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (!type.startsWith(NOTED)) return { bytes, type, headers: response.headers, warnings: [], options: [] };
  const end = bytes.indexOf(10);
  const { media_type: inner, warnings: told, options } = JSON.parse(textOf(bytes.subarray(0, end)));
  const warnings = told.map((text) => reworded(text, options));
  return { bytes: bytes.subarray(end + 1), type: inner ?? "", headers: response.headers, warnings, options };
}

export const textOf = (bytes) => new TextDecoder().decode(bytes);

/** The JSON of a response. An object also gets the warnings that came beside it. */
export async function json(method, path, options) {
  const { bytes, warnings, options: advised } = await request(method, path, options);
  const value = JSON.parse(textOf(bytes), advised.length ? (_, each) => reworded(each, advised) : undefined);
  return Array.isArray(value) ? value : { ...value, warnings: [...new Set([...warnings, ...(value.warnings ?? [])])] };
}

const knownTags = new Map();

export async function graphs() {
  const rows = await json("GET", "graphs");
  for (const row of rows) knownTags.set(row.name, row.tags_of_digits ?? []);
  return rows;
}

export async function revisions(graph) {
  const log = await json("GET", "history", { query: { graph } });
  const tags = log.flatMap((each) => each.tags);
  knownTags.set(graph, tags);
  return log;
}

/** A revision's number, with a leading zero if a tag of the graph would make it ambiguous. */
export function spelled(name, revision) {
  return knownTags.get(name)?.includes(String(revision)) ? spelled(name, `0${revision}`) : revision;
}

export const atRevision = (name, revision) => `${name}@${spelled(name, revision)}`;
export const matching = (hash) => ({ "If-Match": `"${hash}"` });

/** Labels and comments come in the browser's language, where the ontology has it. */
export function browse(view, operand, parameters, options) {
  const languages = ["summary", "reason", "reviewed"].includes(view) ? null : navigator.languages;
  return json("POST", `browse/${view}`, { json: { operands: [operand], languages, ...parameters }, ...options });
}

/** An axiom that was typed as the pages show one, with names in place of its labels of several words. */
export const withNames = async (text, operand, signal) => (await browse("axiom", operand, { text }, { signal })).text;

export function ask(verb, operands, parameters, options) {
  return json("POST", `operations/${verb}`, { json: { operands, format: "json", ...parameters }, ...options });
}
