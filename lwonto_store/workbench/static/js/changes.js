// The diff by meaning between two operands: the verdict, then each kind of change.

import { ask } from "./api.js";
import { constraint, constraintList, scopeOf } from "./constraints.js";
import { badge, card, h, note, number, warnings } from "./dom.js";

const SHOWN = 200;
const VERDICTS = {
  equivalent: ["good", "Equivalent", "both entail the same constraints."],
  stronger: ["good", "Stronger", "it only gains constraints."],
  weaker: ["warn", "Weaker", "it only loses constraints."],
  incomparable: ["warn", "Incomparable", "it both loses and gains constraints."],
};
const SECTIONS = {
  lost: "Lost",
  gained: "Gained",
  also_lost: "Also lost, as consequences",
  also_gained: "Also gained, as consequences",
  terms_removed: "Terms removed",
  terms_added: "Terms added",
  outside_removed: "Removed outside the logic",
  outside_added: "Added outside the logic",
  removed_without_effect: "Removed, but still entailed",
  added_without_effect: "Added, but entailed before",
};

/** Each side is `{operand, link}`. A lost constraint is explained in the old side, and a gained one in the new. */
export async function changes(before, after, signal) {
  const diff = await ask("diff", [before.operand, after.operand], {}, { signal, label: "Comparing" });
  const section = async ([key, title]) => {
    const isLoss = /lost|removed/.test(key);
    const { operand, link } = isLoss ? before : after;
    const total = diff[key].length;
    const lines = diff[key].slice(0, SHOWN).map((line) => (key.startsWith("terms") ? `<${line}>` : line));
    const scope = await scopeOf(operand, lines, link, signal);
    const look = isLoss ? ".bounded.lost" : ".bounded.gained";
    const rest = total > SHOWN && h("li.soft", `and ${number(total - SHOWN)} more`);
    const list = /^(terms|outside)/.test(key)
      ? h(
          `ul.list${look}`,
          lines.map((line) => h("li", constraint(line, scope))),
          rest,
        )
      : constraintList(lines, scope, total, look);
    return card(title, badge(number(total), isLoss ? "bad" : "good"), list);
  };
  const cards = await Promise.all(
    Object.entries(SECTIONS)
      .filter(([key]) => diff[key].length)
      .map(section),
  );
  const [tone, verdict, meaning] = VERDICTS[diff.verdict];
  return [note([h("strong", verdict), `: ${meaning}`], tone), warnings(diff.warnings), h(".halves.slot", cards)];
}
