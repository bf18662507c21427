// What surrounds each view of one ontology: its name, its counts and the tabs.

import { writable } from "./access.js";
import { link } from "./address.js";
import { browse, graphs } from "./api.js";
import { badge, counted, h, number } from "./dom.js";
import { downloadButton } from "./download.js";
import { countOf, draftOf } from "./editor/draft.js";
import { layerPicker } from "./layers.js";
import { namingSwitch } from "./naming.js";
import { isNamed } from "./saving.js";

const TABS = {
  terms: "Terms",
  constraints: "Constraints",
  check: "Check",
  report: "Reading report",
  history: "History",
  edit: "Edit",
};
const REASONING = ["terms", "constraints", "check", "history"];

/** `graph` may pick a revision. `head` is the graph's row in /graphs, if it has not been dropped. */
export async function ontology(graph) {
  if (!graph) throw new Error("The address names no graph.");
  const [summary, rows] = await Promise.all([browse("summary", graph, {}, { label: "Opening" }), graphs()]);
  const present = rows.find((row) => isNamed(row, graph));
  const name = present?.name ?? graph.replace(/@[^@]*$/, "");
  return { graph, name, summary, head: present ?? rows.find((row) => isNamed(row, name)), isPast: !present };
}

export function framed({ graph, name, summary, head, isPast }, view, content, { follow, onnaming } = {}) {
  const { classes, properties, empty, report, iris } = summary;
  const edits = isPast ? 0 : countOf(draftOf(head));
  const marks = {
    check: empty > 0 && badge(number(empty), "bad", "Empty terms"),
    edit: edits > 0 && view !== "edit" && badge(`${edits} unsaved`, "warn"),
    report:
      report.weakened + report.ignored > 0 &&
      badge(number(report.weakened + report.ignored), null, "Weakened or ignored"),
  };
  const tabs = Object.entries(TABS)
    .filter(([tab]) => tab !== "edit" || (writable() && !isPast))
    .map(([tab, text]) =>
      h("a", { href: link(tab, { graph }), "aria-current": tab === view && "page" }, text, marks[tab]),
    );
  const state = isPast
    ? [
        badge(`revision ${graph.slice(name.length + 1)}`, "warn"),
        head && h("a.small", { href: link(view, { graph: name }) }, "Go to the present"),
      ]
    : [
        badge(head.revision ? `revision ${head.revision}` : "unversioned"),
        head.tags.map((tag) => badge(tag, "accent")),
      ];
  const facts = [
    counted(classes, "class", "classes"),
    counted(properties, "property", "properties"),
    ...iris.slice(0, 1),
  ];
  const call = JSON.stringify({ operation: "project", operands: [graph] });
  const tools = h(
    ".row",
    REASONING.includes(view) && layerPicker(),
    namingSwitch(onnaming),
    h("a.button", { href: link("operations", { call }) }, "Operate"),
    h("a.button", { href: `pub/${encodeURIComponent(graph)}`, title: "Its published pages" }, "Pages"),
    downloadButton(graph, "", !isPast && head),
  );
  const heading = h(".row", h(".grow.title", h(".row", h("h1", name), state), h("p.soft", facts.join(" · "))), tools);
  return {
    title: `${graph} · ${TABS[view]}`,
    content: h(".page", h(".stack.tight", heading, h("nav.tabs", { "aria-label": "Ontology" }, tabs)), content),
    follow: (parameters) => Boolean(follow) && parameters.graph === graph && (follow(parameters), true),
  };
}
