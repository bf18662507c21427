// Shows constraints, which come as lines of text, with named terms and with "why?".

import { ask, browse } from "./api.js";
import { button, h, number, warnings } from "./dom.js";
import { slot } from "./feedback.js";
import { chosenLayer, standing } from "./layers.js";
import { termName } from "./naming.js";

const TOKEN = /("(?:[^"\\]|\\.)*"|<[^<>\s]*>|[^\s(),{}[\]]+)/;
const RELATION =
  /^(SubClassOf|EquivalentTo|DisjointWith|DisjointClasses:|Domain|Range|SubPropertyOf|InverseOf|(Inverse)?Functional)$/;
const KEYWORD =
  /^(inverse|min|max|exactly|some|only|value|and|or|not|Self|o|Transitive|(?:As|S)ymmetric|(?:Irr|R)eflexive|[A-Z][a-z]+[A-Z][A-Za-z]+:?|Type:?)$/;
const MOST_NAMES = 1000;

export const bracketed = (iri) => (/^[a-z][\w+.-]*:\S+$/i.test(iri) ? `<${iri}>` : iri);

/** A scope says where lines come from: `{operand, terms, link}`, with the cards by name, and a term's address. */
export async function scopeOf(operand, lines, link, signal) {
  const names = new Set(lines.flatMap((line) => line.split(TOKEN)).filter((token) => /^[^"]*:./.test(token)));
  const asked = { terms: [...names].slice(0, MOST_NAMES) };
  return { operand, link, terms: names.size ? (await browse("names", operand, asked, { signal })).terms : {} };
}

/** With `isProse`, the text is a sentence, in which a word such as "and" is no keyword. */
export function constraint(text, { terms, link }, isProse = false) {
  const parts = text.split(TOKEN).map((token) => {
    if (Object.hasOwn(terms, token)) return termName(terms[token], terms[token].kind && link?.(token));
    return RELATION.test(token) || (!isProse && KEYWORD.test(token)) ? h("span.keyword", token) : token;
  });
  return h("span.constraint", parts);
}

/** The subject of a line, and what is said of it. */
export function sides(text) {
  const tokens = text.split(TOKEN);
  const at = Math.max(
    tokens.findIndex((token) => RELATION.test(token)),
    0,
  );
  return [tokens.slice(0, at).join(""), tokens.slice(at).join("")];
}

export const chain = (lines, scope) =>
  h(
    "ol.chain",
    lines.map((line) => h("li", constraint(line, scope))),
  );

/** A line with its "why?" button. `shown` is the part of the line to show. */
export function withWhy(text, scope, shown = text) {
  const reason = slot();
  const toggle = () => {
    const open = why.ariaExpanded !== "true";
    why.ariaExpanded = open;
    reason.load((signal) => open && (scope.explain?.(text, signal) ?? explanation(text, scope, signal)));
  };
  const why = button(".quiet.small", "why?", toggle, { "aria-expanded": "false" });
  return [h(".line", constraint(shown, scope), why), reason];
}

/** Whether a line follows, and from which stated axioms. The scope may name a `reasoner`, and say who `states` them. */
export async function explanation(text, { reasoner = chosenLayer(), ...scope }, signal) {
  const asked = { constraints: [text], reasoner };
  return explained(await ask("explain", [scope.operand], asked, { signal, label: "Explaining" }), scope, signal);
}

export async function explained(answer, { operand, link, states = "The ontology states" }, signal) {
  const { explanation: steps = [], cells = [] } = answer;
  const yes = steps.length ? `It follows. ${states}:` : "It follows.";
  const no = answer.complete ? "It does not follow." : "This layer cannot tell whether it follows.";
  const scope = await scopeOf(operand, [...steps, ...cells], link, signal);
  return h(
    ".why",
    h("p.small", answer.answer ? yes : no),
    chain(steps, scope),
    cells.length > 0 && [h("p.small", "With these cells of the alignment:"), chain(cells, scope)],
    standing(answer),
    warnings(answer.warnings),
  );
}

export function constraintList(lines, scope, total = lines.length, look = "") {
  const rest = total > lines.length && h("li.soft", `and ${number(total - lines.length)} more`);
  return h(
    `ul.list${look}`,
    lines.map((line) => h("li", withWhy(line, scope))),
    rest,
  );
}

/** An axiom outside the logic, with what was kept of it. */
export function axiom({ status, axiom: text, kept }, scope) {
  const mark = h(status === "weakened" ? "span.badge.warn" : "span.badge", status);
  const parts = kept.map((line) => h("p.small", h("span.soft", "kept: "), constraint(line, scope)));
  return h("li", h(".line", constraint(text, scope), mark), parts);
}
