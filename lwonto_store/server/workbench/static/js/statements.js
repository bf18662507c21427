// What the file says of a term: its axioms as they are stated, and its annotations.

import { constraint } from "./constraints.js";
import { badge, card, counted, h, iriLink, number } from "./dom.js";

const OUTSIDE = {
  weakened: "The lightweight layer reads only a part of this",
  ignored: "The lightweight layer does not read this",
};

const more = (total, shown) => total > shown.length && h("li.soft", `and ${number(total - shown.length)} more`);

export function statedCard({ total, axioms }, scope) {
  const items = axioms.map(({ axiom, status, annotations }) =>
    h(
      "li",
      h(".line", constraint(axiom, scope), status !== "kept" && badge(status, null, OUTSIDE[status])),
      notesOn(annotations, scope),
    ),
  );
  const list = h("ul.list.bounded", items, more(total, axioms));
  return card("Stated", badge(number(total)), total ? list : h("p.padded.soft", "Nothing is stated of this term."));
}

/** Texts in other languages than the reader's are folded away. */
export function annotationsCard({ total, annotations }, scope) {
  if (!total) return null;
  const row = (note) =>
    h("li.annotation", property(note, scope), h("div", value(note, scope), notesOn(note.annotations, scope)));
  const others = annotations.filter((note) => !note.preferred);
  const summary = h("summary.soft.small", `${counted(others.length, "text")} in other languages`);
  const folded = others.length > 0 && h("li", h("details", summary, h("ul", others.map(row))));
  const rows = annotations.filter((note) => note.preferred).map(row);
  return card("Annotations", badge(number(total)), h("ul.list.bounded", rows, folded, more(total, annotations)));
}

const property = (note, scope) => h("span.soft", constraint(note.property, scope));

function value({ value: text, literal, language }, scope) {
  if (literal)
    return [h("span.text", { lang: language || null, dir: "auto" }, text), language && [" ", badge(language)]];
  const term = Object.hasOwn(scope.terms, text) && scope.terms[text];
  return term && !term.kind ? iriLink(term.iri, term.label ?? term.curie) : constraint(text, scope);
}

function notesOn(annotations, scope) {
  return annotations.map((note) =>
    h(".small.soft.aside", property(note, scope), ": ", value(note, scope), notesOn(note.annotations, scope)),
  );
}
