// The SPARQL editor: highlighting, examples of the lw: functions on this store's graphs, and results as a table.

import { writable } from "../access.js";
import { here, link, record } from "../address.js";
import { graphs, json, request, textOf } from "../api.js";
import { button, card, counted, debounced, fill, h, iriLink, note, nothing, warnings } from "../dom.js";
import { saveFile } from "../download.js";
import { examples } from "../examples.js";
import { slot } from "../feedback.js";
import { highlighted, isUpdate } from "../highlight.js";
import { thisTab } from "../memory.js";
import { PAGE, pager } from "../table.js";

const LONGEST_HIGHLIGHTED = 50_000;
const ACCEPT = "application/sparql-results+json, application/n-triples;q=0.9";

export async function open({ query }) {
  const [offered, prefixes] = await Promise.all([graphs().then(examples), json("GET", "prefixes")]);
  const editor = h("textarea", { "aria-label": "Query", spellcheck: "false", autocapitalize: "off" });
  const [colours, results] = [h("pre", { "aria-hidden": "true" }), slot(".stack")];
  const paint = () =>
    fill(colours, editor.value.length > LONGEST_HIGHLIGHTED ? editor.value : highlighted(editor.value), "\n");
  // The address follows the text, so that going back from an example, or a reload, loses nothing.
  const remember = () => editor.isConnected && here().view === "sparql" && record({ query: editor.value });
  const run = () => {
    remember();
    results.load((signal) => answer(editor.value, prefixes, signal));
  };
  const follow = (parameters) => {
    editor.value = parameters.query ?? thisTab.get("query") ?? offered[0].query;
    paint();
    results.load(() => h(".card", nothing("No results yet", "Press Run, or Ctrl+Enter.")));
    return true;
  };
  editor.addEventListener("input", () => {
    thisTab.set("query", editor.value);
    paint();
  });
  editor.addEventListener("input", debounced(remember, 400));
  editor.addEventListener("change", remember);
  editor.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
  });
  follow({ query });
  const menu = offered.map(({ title, uses, query }) =>
    h("li", h("a", { href: link("sparql", { query }) }, title, h("p.mono.soft", uses))),
  );
  const tools = h(
    ".row.push",
    h("span.soft.small.wide-only", "The prefixes of the stored graphs are declared."),
    button(".primary", "Run", run),
  );
  const work = h(".stack", card("Query", tools, h(".code", colours, editor)), results);
  return {
    title: "SPARQL",
    follow,
    content: h(".page", h("h1", "SPARQL"), h(".split.reversed", work, card("Examples", null, h("ul.menu", menu)))),
  };
}

function send(text, signal, accept = ACCEPT) {
  const writes = isUpdate(text);
  const headers = { "Content-Type": `application/sparql-${writes ? "update" : "query"}`, Accept: accept };
  return request("POST", "sparql", { body: text, headers, signal, writes, label: "Running the query" });
}

async function answer(text, prefixes, signal) {
  if (isUpdate(text) && !writable()) throw new Error("This server is read-only, so it takes no update.");
  const started = performance.now();
  const response = await send(text, signal);
  const took = `${Math.round(performance.now() - started)} ms`;
  if (isUpdate(text)) return [warnings(response.warnings), note(`The update was made, in ${took}.`, "good")];
  const isGraph = !response.type.includes("json");
  const { head, results, boolean } = isGraph ? triples(textOf(response.bytes)) : JSON.parse(textOf(response.bytes));
  if (!results)
    return [
      warnings(response.warnings),
      card("Results", h("span.soft.small", took), h("p.padded.figure", boolean ? "Yes" : "No")),
    ];
  const [table, failure] = [slot(), slot()];
  const turn = (offset) =>
    table.load(() => {
      const row = (found) =>
        h(
          "tr",
          head.vars.map((name) => h("td", Object.hasOwn(found, name) && cell(found[name], prefixes))),
        );
      const rows = results.bindings.slice(offset, offset + PAGE).map(row);
      const whole = h(
        "table",
        h(
          "thead",
          h(
            "tr",
            head.vars.map((name) => h("th", name)),
          ),
        ),
        h("tbody", rows),
      );
      return rows.length
        ? [h(".results", whole), pager(offset, results.bindings.length, turn)]
        : nothing("Nothing matches");
    });
  await turn(0);
  const [format, file, type] = isGraph ? ["Turtle", "results.ttl", "text/turtle"] : ["CSV", "results.csv", "text/csv"];
  const save = () => failure.load(async (inner) => saveFile(file, (await send(text, inner, type)).bytes));
  const count = h("span.soft.small", `${counted(results.bindings.length, isGraph ? "triple" : "row")} in ${took}`);
  return [
    warnings(response.warnings),
    card("Results", [count, button(".small.push", `Download ${format}`, save)], failure, table),
  ];
}

/** N-Triples, in the shape of SPARQL's JSON results. */
function triples(text) {
  const term = (token) => (/^<[^<]/.test(token) ? { type: "uri", value: token.slice(1, -1) } : { value: token });
  const bindings = text
    .split("\n")
    .filter(Boolean)
    .map((line) => {
      const [subject, predicate, object] = /^(\S+) (\S+) (.*) \.$/s.exec(line).slice(1).map(term);
      return { subject, predicate, object };
    });
  return { head: { vars: ["subject", "predicate", "object"] }, results: { bindings } };
}

function cell({ type, value, datatype, "xml:lang": language }, prefixes) {
  if (type === "uri") return iriLink(value, curie(value, prefixes));
  if (type === "bnode") return h("span.soft", `_:${value}`);
  if (type === "triple")
    return ["<<( ", ["subject", "predicate", "object"].map((part) => [cell(value[part], prefixes), " "]), ")>>"];
  return [h("span", { title: datatype }, value), language && h("span.soft", ` @${language}`)];
}

function curie(iri, prefixes) {
  const fits = ([, start]) =>
    typeof start === "string" && iri.startsWith(start) && /^[\w.-]+$/.test(iri.slice(start.length));
  const found = Object.entries(prefixes)
    .filter(fits)
    .sort(([one], [other]) => !one - !other)[0];
  return found ? `${found[0]}:${iri.slice(found[1].length)}` : iri;
}
