// The first screen: the stored graphs, the place to add one, and what can be done with them.

import { writable } from "../access.js";
import { go, link } from "../address.js";
import { graphs, json, matching, request } from "../api.js";
import { badge, button, card, counted, field, fill, h, input, note, nothing, number, time } from "../dom.js";
import { downloadButton } from "../download.js";
import { countOf, draftOf } from "../editor/draft.js";
import { dialog } from "../feedback.js";
import { restore } from "../saving.js";
import { uploads } from "../upload.js";

const SHOWN = 200;

export async function open() {
  const fetched = () => Promise.all([graphs(), json("GET", "graphs", { query: { dropped: true } })]);
  let [rows, dropped] = await fetched();
  const gone = h(".slot");
  const [list, ways, news] = [h(".scrolls"), h(".thirds.slot"), h(".slot", { role: "status" })];
  const filter = input({ type: "search", placeholder: "Filter", "aria-label": "Filter graphs", oninput: () => show() });
  const reload = async (told) => {
    [rows, dropped] = await fetched();
    fill(news, told);
    show();
  };
  function show() {
    const fitting = rows.filter((row) => row.name.toLowerCase().includes(filter.value.trim().toLowerCase()));
    filter.hidden = rows.length < 8 && !filter.value;
    const advice = writable()
      ? "Drop a file above, or start a new ontology. To try the examples, run lwonto serve --demo."
      : "This server is read-only, so none can be added here.";
    fill(list, rows.length ? table(fitting, reload) : nothing("The store has no graph yet", advice));
    fill(gone, dropped.length > 0 && droppedCard(dropped, reload));
    fill(ways, rows.length > 0 && suggestions(rows));
  }
  show();
  const page = h(".page.slim");
  const lead = "Browse, combine, check and edit the ontologies in this store. Every change is kept as a revision.";
  fill(
    page,
    h(
      ".row",
      h(".grow.title", h("h1", "Ontologies"), h("p.soft", lead)),
      writable() && button("", "New ontology", create),
    ),
    writable() && uploads(page, () => rows, reload),
    news,
    card("Stored graphs", h(".push", filter), list),
    gone,
    ways,
  );
  return { title: "Ontologies", content: page };
}

function table(rows, reload) {
  const head = h(
    "tr",
    h("th", "Name"),
    h("th", "Revision"),
    h("th.number.wide-only", "Triples"),
    h("th.wide-only", "Changed"),
    h("th"),
  );
  const body = rows.slice(0, SHOWN).map((row) => {
    const graph = row.name;
    const stale = row.stale && badge("sources changed", "warn", `Changed since: ${row.moved_on.join(", ")}`);
    const name = h(
      ".row",
      h("a", { href: link("terms", { graph }) }, h("strong", graph)),
      row.operation && badge("derived", null, row.operation),
      stale,
    );
    const revision = h("a", { href: link("history", { graph }), title: "History" }, row.revision ?? "none");
    const actions = [
      h("a.button.quiet.small.wide-only", { href: link("report", { graph }) }, "Report"),
      downloadButton(graph, ".quiet.small", row),
      writable() && button(".quiet.small", "Drop", () => drop(row, reload)),
    ];
    return h(
      "tr",
      h("td", name, h("p.soft.small", row.message)),
      h(
        "td",
        h(
          ".row",
          revision,
          row.tags.map((tag) => badge(tag, "accent")),
        ),
      ),
      h("td.number.wide-only", number(row.triples)),
      h("td.soft.fit.wide-only", time(row.time)),
      h("td.fit", actions),
    );
  });
  const rest = rows.length > SHOWN && h("p.pager.soft", `And ${number(rows.length - SHOWN)} more. Use the filter.`);
  return [h("table", h("thead", head), h("tbody", body)), rest];
}

function droppedCard(rows, reload) {
  const items = rows.map(({ name, revision, time: when }) =>
    h(
      "li.line",
      h(
        "p",
        h("a", { href: link("history", { graph: name }) }, name),
        h("span.soft.small", ` revision ${revision}, of `, time(when)),
      ),
      writable() &&
        button(".small", "Restore", () => restore(name, revision, null, reload), { "aria-label": `Restore ${name}` }),
    ),
  );
  return card("Dropped graphs", badge(number(rows.length)), h("ul.list.bounded", items));
}

function create() {
  const name = input({ required: true, placeholder: "zoo" });
  const iri = input({ required: true, type: "url", placeholder: "https://example.org/zoo" });
  return dialog("New ontology", "Create", [field("Name", name), field("Ontology IRI", iri)], async () => {
    const [graph, own] = [name.value.trim(), iri.value.trim()];
    const prefixes = { "": /[#/]$/.test(own) ? own : `${own}#` };
    const document = JSON.stringify({ "@id": own, "@type": "http://www.w3.org/2002/07/owl#Ontology" });
    const headers = { "Content-Type": "application/vnd.lwonto.document+json", "If-None-Match": "*" };
    await request("PUT", "store", {
      query: { graph },
      json: { document, format: "jsonld", prefixes },
      headers,
      writes: true,
    });
    go("edit", { graph });
  });
}

function drop(row, reload) {
  const { name, hash, versioned } = row;
  const edits = countOf(draftOf(row));
  const effect = versioned
    ? "Its history stays, so it can be restored."
    : "It has no history, so it cannot be restored.";
  return dialog(
    `Drop ${name}?`,
    "Drop",
    h("p", effect, edits > 0 && ` You have ${counted(edits, "unsaved edit")} of it.`),
    async () => {
      await request("DELETE", "store", { query: { graph: name }, headers: matching(hash), writes: true });
      const way = versioned && h("a", { href: link("history", { graph: name }) }, "Its history can restore it.");
      await reload(note([`Dropped ${name}. `, way]));
    },
  );
}

function suggestions(rows) {
  const names = rows.map((row) => row.name);
  const way = (href, title, text) => h("a.card.padded", { href }, h("h2", `${title} →`), h("p.soft", text));
  const operation = (name, count) =>
    link("operations", { call: JSON.stringify({ operation: name, operands: names.slice(0, count) }) });
  return [
    way(
      operation("project", 1),
      "Take a fragment",
      "Tick the terms that you need, and keep all that follows about them.",
    ),
    way(
      operation("union", 2),
      "Combine ontologies",
      "Union, intersection and difference, by meaning and not by triples.",
    ),
    way(link("sparql"), "Ask in SPARQL", "Each operation is a function that a query can call."),
  ];
}
