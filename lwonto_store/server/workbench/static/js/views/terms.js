// One ontology's tree, and beside it the chosen term: what the file says of it, what follows, and its drawing.

import { writable } from "../access.js";
import { go, link, termLink } from "../address.js";
import { browse, withNames } from "../api.js";
import { KEYWORDS, completing, termsOf } from "../completion.js";
import { axiom, constraint, constraintList, explanation, scopeOf } from "../constraints.js";
import { badge, card, counted, h, input, iriLink, note, nothing, number } from "../dom.js";
import { drawingCard } from "../drawing.js";
import { form, slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { chosenLayer, standing } from "../layers.js";
import { kindDot, rankBadge, termName } from "../naming.js";
import { annotationsCard, statedCard } from "../statements.js";
import { OTHERS, TermTree } from "../tree.js";

export async function open(parameters) {
  const opened = await ontology(parameters.graph);
  const { graph } = opened;
  const tree = new TermTree(graph, { onselect: (term) => go("terms", { graph, term: term.name }), others: OTHERS });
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
      const isInTheLogic = term && !OTHERS.includes(term.kind);
      const more = slot(".stack");
      if (chosenLayer() !== "lightweight") more.load(() => inferred(opened, isInTheLogic && term, tree, signal));
      drawing = isInTheLogic && drawingCard(graph, term, termLink(graph));
      return term ? [heading(term, opened), more, lists(term, graph), drawing] : [more, welcome(opened)];
    });
  await follow(parameters);
  return framed(opened, "terms", h(".split", tree.element, h(".stack", askCard(graph), details)), {
    follow,
    onnaming: () => drawing && drawing.draw(),
  });
}

/** Asks the chosen layer whether any axiom follows, and why. */
function askCard(graph) {
  const [answer, errors] = [slot(".stack.tight"), slot()];
  const text = input({ required: true, placeholder: "An axiom, such as Cat SubClassOf eats some Mouse" });
  text.ariaLabel = "An axiom";
  const submit = () =>
    answer.load(async (signal) => {
      const [asked, link] = [await withNames(text.value, graph, signal), termLink(graph)];
      try {
        const [scope, why] = [
          scopeOf(graph, [asked], link, signal),
          explanation(asked, { operand: graph, link }, signal),
        ];
        return await Promise.all([scope.then((found) => h("p", constraint(asked, found))), why]);
      } catch (error) {
        return [
          note(error.message, "bad"),
          h("p.soft.small", "Single quotes tell where a label ends: 'head and neck'."),
        ];
      }
    });
  const question = h(".row", h(".grow", completing(text, termsOf(graph), KEYWORDS)), h("button", "Does it follow?"));
  return h("section", { "aria-label": "Ask" }, form(".stack.tight", errors, submit, question, answer));
}

function emptyNote(count, graph) {
  const check = h("a", { href: link("check", { graph }) }, "See why, and repair");
  return count > 0 && note([`${counted(count, "term")} can have no instance. `, check], "warn");
}

function welcome({ graph, summary }) {
  const advice = "Pick a class or a property to see what is stated of it, what follows, and why. Press / to search.";
  const [iri] = summary.iris;
  const header = iri && h("a", { href: termLink(graph)(`<${iri}>`) }, "See the ontology's header");
  return [
    chosenLayer() === "lightweight" && emptyNote(summary.empty, graph),
    h(".card", nothing("Choose a term", advice, header)),
  ];
}

/** What the chosen layer finds beyond the constraints. It may take long, so the rest of the page does not wait. */
async function inferred({ graph, summary }, term, tree, signal) {
  const asked = { reasoner: chosenLayer(), term: term ? term.name : null };
  const found = await browse("inferred", graph, asked, { signal, label: "Classifying" });
  tree.empty = new Set(found.empty);
  tree.mark();
  if (!term) return emptyNote(Math.max(found.empty.length, summary.empty), graph);
  const shown = new Set([...term.stated.constraints, ...term.entailed.constraints]);
  const lines = found.constraints.filter((line) => !shown.has(line));
  const scope = { operand: graph, terms: found.terms, link: termLink(graph) };
  const marks = [found.is_empty && badge("empty", "bad"), h(".push", standing(found))];
  if (!lines.length && (found.is_empty || term.kind !== "class")) return standing(found);
  if (!lines.length) return h(".row.soft.small", "The reasoner finds no further class above it.", standing(found));
  return card("Also found by the reasoner", marks, constraintList(lines, scope, lines.length, ".bounded"));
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
  const none = !OTHERS.includes(term.kind) && "Nothing more follows from the constraints that were read.";
  const entailed = section("Entailed", following, none);
  return h(
    ".halves",
    term.kind !== "ontology" && h(".stack", statedCard(term.as_stated, scope), section("Used in", term.uses)),
    h(
      ".stack",
      annotationsCard(term.annotations, scope),
      entailed,
      total > 0 && card("Outside the logic", badge(number(total)), outside),
    ),
  );
}
