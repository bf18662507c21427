// One ontology's tree, and beside it the chosen term: what the file says of it, what follows, and its drawing.

import { writable } from "../access.js";
import { go, link, termLink } from "../address.js";
import { browse } from "../api.js";
import { KEYWORDS, completing, termsOf } from "../completion.js";
import { axiom, constraintList, explanation } from "../constraints.js";
import { badge, card, counted, h, input, iriLink, note, nothing, number } from "../dom.js";
import { drawingCard } from "../drawing.js";
import { form, slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { kindDot, rankBadge, termName } from "../naming.js";
import { annotationsCard, statedCard } from "../statements.js";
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
      return term ? [heading(term, opened), lists(term, graph), drawing] : welcome(opened);
    });
  await follow(parameters);
  return framed(opened, "terms", h(".split", tree.element, h(".stack", askCard(graph), details)), {
    follow,
    onnaming: () => drawing && drawing.draw(),
  });
}

/** Asks the chosen layer whether any axiom follows, and why. */
function askCard(graph) {
  const [answer, errors] = [slot(), slot()];
  const text = input({ required: true, placeholder: "An axiom, such as Cat SubClassOf eats some Mouse" });
  text.ariaLabel = "An axiom";
  const submit = () => answer.load((signal) => explanation(text.value, { operand: graph, link: termLink(graph) }, signal));
  const question = h(".row", h(".grow", completing(text, termsOf(graph), KEYWORDS)), h("button", "Does it follow?"));
  return h("section", { "aria-label": "Ask" }, form(".stack.tight", errors, submit, question, answer));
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
      h("p.mono.soft", !term.curie.startsWith("<") && `${term.curie} · `, iriLink(term.iri)),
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
  // A constraint that was read from a richer axiom, as `p min 1` is from `p some C`, is not stated but follows.
  const written = new Set(term.as_stated.axioms.map((each) => each.axiom));
  const read = term.stated.constraints.filter((line) => !written.has(line));
  const following = { total: read.length + term.entailed.total, constraints: [...read, ...term.entailed.constraints] };
  const entailed = section("Entailed", following, "Nothing more follows from the constraints that were read.");
  return h(
    ".halves",
    h(".stack", statedCard(term.as_stated, scope), section("Used in", term.uses)),
    h(
      ".stack",
      annotationsCard(term.annotations, scope),
      entailed,
      total > 0 && card("Outside the logic", badge(number(total)), outside),
    ),
  );
}
