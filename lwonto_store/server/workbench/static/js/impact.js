// Which of the store's other graphs a new revision breaks, and how.

import { link } from "./address.js";
import { ask } from "./api.js";
import { constraint, scopeOf } from "./constraints.js";
import { badge, card, counted, h, note, number, warnings } from "./dom.js";
import { chosenLayer, standing } from "./layers.js";

const SHOWN = 20;

/** Each side is `{operand, link}`. */
export async function impactCard(before, after, signal) {
  const operands = [before.operand, after.operand];
  const found = await ask(
    "impact",
    operands,
    { reasoner: chosenLayer() },
    { signal, label: "Trying the other graphs" },
  );
  const touched = found.uses.filter((use) => use.findings.length || use.error);
  const broken = touched.filter((use) => use.broken).length;
  const sentences = touched.flatMap((use) => use.findings.slice(0, SHOWN).map(({ why }) => why));
  const scope = await scopeOf(before.operand, sentences, before.link, signal);
  const items = touched.toSorted((one, other) => other.broken - one.broken).map((use) => useItem(use, scope));
  const others = found.uses.length - touched.length;
  const rest = found.uses.length
    ? `${counted(others, "other graph is", "other graphs are")} not touched.`
    : "The store has no other graph.";
  return card(
    "Effect on the other graphs",
    badge(broken ? `breaks ${number(broken)}` : "breaks none", broken ? "bad" : found.complete ? "good" : "warn"),
    h("ul.list.bounded", items, (others > 0 || !items.length) && h("li.soft", rest)),
    h("footer.stack.tight", standing(found), warnings(found.warnings)),
  );
}

function useItem({ name, kind, error, findings }, scope) {
  const finding = ({ breaks, why, count, examples }) =>
    h(
      ".aside",
      h("p", badge(breaks ? "break" : "notice", breaks && "bad"), " ", constraint(why, scope, true)),
      examples.length > 0 && h("p.soft.small", `${counted(count, "time")}, as in `, h("code", examples[0])),
    );
  const title = h(
    "p",
    h("a", { href: link("terms", { graph: name }) }, h("strong", name)),
    kind && h("span.soft", ` · ${kind}`),
  );
  const rest = findings.length > SHOWN && h("p.soft.aside", `and ${number(findings.length - SHOWN)} more`);
  return h("li.stack.tight", title, error && note(error, "warn"), findings.slice(0, SHOWN).map(finding), rest);
}
