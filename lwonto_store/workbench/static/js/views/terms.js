// One ontology's tree, and beside it the chosen term: its constraints, stated and entailed, and its drawing.

import { writable } from "../access.js";
import { go, link, termLink } from "../address.js";
import { browse } from "../api.js";
import { axiom, constraintList } from "../constraints.js";
import { badge, card, counted, h, iriLink, note, nothing, number } from "../dom.js";
import { drawingCard } from "../drawing.js";
import { slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { kindDot, rankBadge, termName } from "../naming.js";
import { TermTree } from "../tree.js";

export async function open(parameters) {
  const opened = await ontology(parameters.graph);
  const { graph } = opened;
  const tree = new TermTree(graph, { onselect: (term) => go("terms", { graph, term: term.name }) });
  const details = slot(".stack");
  let drawing;
  const follow = ({ term: name }) =>
    details.load(async (signal) => {
      let term;
      try {
        term = name && (await browse("term", graph, { term: name, limit: 200 }, { signal }));
      } finally {
        if (!signal.aborted) await tree.reveal(term || null);
      }
      drawing = term && drawingCard(graph, term, termLink(graph));
      return term ? [heading(term, opened), drawing, lists(term, graph)] : welcome(opened);
    });
  await follow(parameters);
  return framed(opened, "terms", h(".split", tree.element, details), {
    follow,
    onnaming: () => drawing && drawing.draw(),
  });
}

function welcome({ graph, summary }) {
  const check = h("a", { href: link("check", { graph }) }, "See why, and repair");
  const advice = "Pick a class or a property to see what is stated of it, what follows, and why. Press / to search.";
  return [
    summary.empty > 0 && note([`${counted(summary.empty, "term")} can have no instance. `, check], "warn"),
    h(".card", nothing("Choose a term", advice)),
  ];
}

function heading(term, { graph, isPast }) {
  const way = term.path.map((above) => [termName(above, termLink(graph)(above.name)), " › "]);
  const edit =
    writable() && !isPast && h("a.button.small.push", { href: link("edit", { graph, term: term.name }) }, "Edit");
  const marks = [badge(term.kind), rankBadge(term), term.deprecated && badge("deprecated", "warn")];
  return h(
    "section.card.padded.stack.tight",
    { "aria-label": "Term" },
    h(
      "div",
      way.length > 0 && h("p.small.soft", way),
      h(".row", kindDot(term), h("h2.subject", term.title), marks, edit),
      h("p.mono.soft", iriLink(term.iri)),
    ),
    [...new Set(term.comments)].map((comment) => h("p.prose", comment)),
  );
}

function lists(term, graph) {
  const scope = { operand: graph, terms: term.terms, link: termLink(graph) };
  const section = (title, { total, constraints }, otherwise) =>
    (total > 0 || Boolean(otherwise)) &&
    card(
      title,
      badge(number(total)),
      total ? constraintList(constraints, scope, total, ".bounded") : h("p.padded.soft", otherwise),
    );
  const { total, axioms } = term.outside;
  const rest = total > axioms.length && h("li.soft", `and ${number(total - axioms.length)} more`);
  const outside = h(
    "ul.list.bounded",
    axioms.map((each) => axiom(each, scope)),
    rest,
  );
  const entailed = section("Entailed", term.entailed, "Nothing more follows from the constraints that were read.");
  return h(
    ".halves",
    h(".stack", section("Stated", term.stated, "Nothing is stated of this term."), section("Used in", term.uses)),
    h(".stack", entailed, total > 0 && card("Outside the logic", badge(number(total)), outside)),
  );
}
