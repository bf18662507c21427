// The SPARQL editor: highlighting, examples of the lw: functions on this store's graphs, and results as a table.

import { writable } from "../access.js";
import { here, link, record } from "../address.js";
import { graphs, json, request, textOf } from "../api.js";
import {
  badge,
  button,
  card,
  counted,
  debounced,
  field,
  fill,
  h,
  iriLink,
  note,
  nothing,
  select,
  warnings,
} from "../dom.js";
import { saveResponse } from "../download.js";
import { examples } from "../examples.js";
import { slot } from "../feedback.js";
import { highlighted, isUpdate } from "../highlight.js";
import { layers } from "../layers.js";
import { thisTab } from "../memory.js";
import { PAGE, pager } from "../table.js";
import { SAME_AS } from "../wording.js";

const GRAPHS_OFFERED = 8;
const LONGEST_HIGHLIGHTED = 50_000;
const ACCEPT = "application/sparql-results+json, application/n-triples;q=0.9";
const OBO_TERM = /^(http:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z][A-Za-z0-9]*)_)([A-Za-z]*[0-9][A-Za-z0-9]*)$/;
const UNDER = { ontology: "Under the ontology", reasoner: "Reasoner", data: "Default graph" };

export async function open(given) {
  const [rows, prefixes] = await Promise.all([graphs(), json("GET", "prefixes")]);
  const [offered, setting] = [await examples(rows), settingForm(rows, () => run())];
  const editor = h("textarea", { "aria-label": "Query", spellcheck: "false", autocapitalize: "off" });
  const [colours, results] = [h("pre", { "aria-hidden": "true" }), slot(".stack")];
  const paint = () =>
    fill(colours, editor.value.length > LONGEST_HIGHLIGHTED ? editor.value : highlighted(editor.value), "\n");
  // The address follows the text, so that going back from an example, or a reload, loses nothing.
  const remember = () =>
    editor.isConnected && here().view === "sparql" && record({ query: editor.value, ...setting.chosen() });
  // An update goes on even if its answer is no longer awaited. So nothing else is run until it has ended.
  const run = async () => {
    if (runner.disabled) return;
    remember();
    runner.disabled = isUpdate(editor.value);
    const isBlocking = runner.disabled;
    await results.load((signal) => answer(editor.value, setting, prefixes, signal));
    if (isBlocking) runner.disabled = false;
  };
  const runner = button(".primary", "Run", run);
  const follow = (parameters) => {
    editor.value = parameters.query ?? thisTab.get("query") ?? offered[0].query;
    thisTab.set("query", editor.value);
    setting.show(parameters);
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
    if (!event.repeat) run();
  });
  follow(given);
  const menu = offered.map(({ title, uses, query }) =>
    h("li", h("a", { href: link("sparql", { query }) }, title, h("p.mono.soft", uses))),
  );
  const tools = h(
    ".row.push",
    h("span.soft.small.wide-only", "The prefixes of the stored graphs are declared."),
    runner,
  );
  const work = h(".stack", card("Query", tools, h(".code", colours, editor), setting), results);
  return {
    title: "SPARQL",
    follow,
    content: h(".page", h("h1", "SPARQL"), h(".split.reversed", work, card("Examples", null, h("ul.menu", menu)))),
  };
}

/** Under which ontology and over which graph a query is asked. The address holds the choices, and so does the tab. */
function settingForm(rows, run) {
  const names = rows.map((row) => [row.name, row.name]);
  const choices = {
    ontology: [["", "None: only what is stored"], ...names],
    reasoner: [["", "The server's default"], ...layers()],
    data: [["", "The store's"], ...names],
  };
  let chosen = {};
  const choose = (change) => element.show({ ...chosen, ...change }, true);
  const pickers = {};
  for (const [key, label] of Object.entries(UNDER)) {
    pickers[key] = select(choices[key], "", (value) => choose({ [key]: value }), label);
  }
  const sameAs = h("input", { type: "checkbox", onchange: () => choose({ same_as: sameAs.checked ? "true" : "" }) });
  const fields = Object.entries(UNDER).map(([key, label]) => field(label, pickers[key]));
  const element = h("footer.row.ends", fields, h("label.tick.button.quiet", sameAs, SAME_AS));
  const keys = [...Object.keys(UNDER), "same_as"];
  element.show = (parameters, isChosen = false) => {
    // A link with a query means that query as it is. Without one, the tab's last choices return with its last query.
    const given =
      isChosen || parameters.query || keys.some((key) => parameters[key]) ? parameters : thisTab.get("under", {});
    chosen = Object.fromEntries(keys.map((key) => [key, given[key] ?? ""]));
    thisTab.set("under", chosen);
    if (isChosen) record(chosen);
    for (const [key, picker] of Object.entries(pickers)) {
      // A link may name a revision or a graph that is gone. The server then says so.
      if (![...picker.options].some((option) => option.value === chosen[key])) picker.add(new Option(chosen[key]));
      picker.value = chosen[key];
    }
    sameAs.checked = Boolean(chosen.same_as);
    pickers.reasoner.disabled = sameAs.disabled = !chosen.ontology;
  };
  element.chosen = () => chosen;
  element.fields = () => {
    const { ontology, reasoner, data, same_as } = chosen;
    const graph = rows.find((row) => row.name === data)?.graph ?? data;
    return { ontology, ...(ontology && { reasoner, same_as }), "default-graph-uri": graph };
  };
  element.graphsToAsk = () => {
    const ask = ({ name }) => button(".small", name, () => (choose({ data: name }), run()));
    const filled = rows.filter((row) => row.triples > 0);
    const rest = filled.length > GRAPHS_OFFERED && `or another under “${UNDER.data}”`;
    const told = "The query reads the default graph, which is empty. Ask one that has triples:";
    return h(".note.warn.row", told, filled.slice(0, GRAPHS_OFFERED).map(ask), rest);
  };
  return element;
}

const emptyDefaultGraph = ({ options }) => options.find(({ option }) => option === "default-graph-uri");

/** The warnings. For that of an empty default graph, the form has a better way out than the message. */
function notes(response, setting) {
  const replaced = emptyDefaultGraph(response)?.message;
  return [replaced && setting.graphsToAsk(), warnings(response.warnings.filter((text) => text !== replaced))];
}

function completeness(response) {
  const said = response.headers.get("Lwonto-Complete");
  if (!said || emptyDefaultGraph(response)) return null;
  return said === "yes"
    ? badge("complete", "good", "Every answer that follows under the ontology is here")
    : badge("may be incomplete", "warn", "Each answer follows, but some may be missing");
}

function send(text, query, signal, accept = ACCEPT) {
  const writes = isUpdate(text);
  const headers = { "Content-Type": `application/sparql-${writes ? "update" : "query"}`, Accept: accept };
  return request("POST", "sparql", { query, body: text, headers, signal, writes, label: "Running the query" });
}

async function answer(text, setting, prefixes, signal) {
  const fields = setting.fields();
  if (isUpdate(text) && !writable()) throw new Error("This server is read-only, so it takes no update.");
  if (isUpdate(text) && Object.values(fields).some(Boolean))
    throw new Error("An ontology and a default graph are for queries. Unset them to run an update.");
  const started = performance.now();
  const response = await send(text, fields, signal);
  const took = `${Math.round(performance.now() - started)} ms`;
  if (isUpdate(text)) return [warnings(response.warnings), note(`The update was made, in ${took}.`, "good")];
  const isGraph = !response.type.includes("json");
  const { head, results, boolean } = isGraph ? triples(textOf(response.bytes)) : JSON.parse(textOf(response.bytes));
  if (!results)
    return [
      notes(response, setting),
      card(
        "Results",
        [h("span.soft.small", took), completeness(response)],
        h("p.padded.figure", boolean ? "Yes" : "No"),
      ),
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
  const save = () =>
    failure.load(async (inner) => {
      const again = await send(text, fields, inner, type);
      saveResponse(file, { ...again, warnings: again.warnings.filter((each) => !response.warnings.includes(each)) });
    });
  const count = h("span.soft.small", `${counted(results.bindings.length, isGraph ? "triple" : "row")} in ${took}`);
  return [
    notes(response, setting),
    card("Results", [count, completeness(response), button(".small.push", `Download ${format}`, save)], failure, table),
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
  const [, start, space, id] = OBO_TERM.exec(iri) ?? [];
  if (start && (!Object.hasOwn(prefixes, space) || prefixes[space] === start)) return `${space}:${id}`;
  const fits = ([, start]) =>
    typeof start === "string" && iri.startsWith(start) && /^[\w.-]+$/.test(iri.slice(start.length));
  const found = Object.entries(prefixes)
    .filter(fits)
    .sort(([one], [other]) => !one - !other)[0];
  return found ? `${found[0]}:${iri.slice(found[1].length)}` : iri;
}
