// How terms are written: by label, by CURIE or by full IRI. One choice holds for the whole workbench.

import { badge, h, switcher } from "./dom.js";
import { lasting } from "./memory.js";

const CHOICES = [
  ["labels", "Labels"],
  ["curies", "CURIEs"],
  ["iris", "IRIs"],
];
const cards = new WeakMap();

export const naming = () => lasting.get("naming", "labels");

/** An OBO term goes by its ID, whatever prefixes the file declares. */
export const curieOf = (term) => term.curie ?? term.name;

function written(term) {
  return naming() === "iris" ? term.iri : (naming() === "labels" && (term.title ?? term.label)) || curieOf(term);
}

/** The name of a term, from its card. It is rewritten in place when the choice changes. */
export function termName(term, href) {
  const element = h(href ? "a.term" : "span.term", { href, title: curieOf(term) }, written(term));
  element.classList.toggle("empty", term.rank != null);
  element.classList.toggle("deprecated", Boolean(term.deprecated));
  element.classList.toggle("of-second", term.operand === 1);
  cards.set(element, term);
  return element;
}

export const kindDot = (term) => h("span.dot", { "data-kind": term.kind, title: term.kind });
export const rankBadge = ({ rank }, brief) =>
  rank != null && badge(brief ? "empty" : `empty · rank ${rank}`, "bad", `Rank ${rank}`);

export function namingSwitch(onchange) {
  return switcher("Write terms as", CHOICES, naming(), (choice) => {
    lasting.set("naming", choice);
    for (const element of document.querySelectorAll(".term")) element.textContent = written(cards.get(element));
    onchange?.();
  });
}
