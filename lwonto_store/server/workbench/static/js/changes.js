// The diff by meaning between two operands: the verdict, the version bump, then each kind of change.

import { ask } from "./api.js";
import { bracketed, constraint, constraintList, scopeOf } from "./constraints.js";
import { badge, card, h, note, number, warnings } from "./dom.js";
import { chosenLayer } from "./layers.js";

const SHOWN = 200;
const VERDICTS = {
  equivalent: ["good", "Equivalent", "both entail the same constraints."],
  stronger: ["good", "Stronger", "it only gains constraints."],
  weaker: ["warn", "Weaker", "it only loses constraints."],
  incomparable: ["warn", "Incomparable", "it both loses and gains constraints."],
};
const UNKNOWN = ["warn", "Unknown", "no loss or gain was found, but not every change could be judged."];
const BUMPS = { major: "bad", minor: "warn", patch: "good" };
const SECTIONS = {
  lost: "Lost",
  gained: "Gained",
  also_lost: "Also lost, as consequences",
  also_gained: "Also gained, as consequences",
  subsumptions_lost: "Subsumptions lost",
  subsumptions_gained: "Subsumptions gained",
  terms_removed: "Terms removed",
  terms_added: "Terms added",
  outside_removed: "Removed, with unknown effect",
  outside_added: "Added, with unknown effect",
  removed_without_effect: "Removed, but still entailed",
  added_without_effect: "Added, but entailed before",
};

/** Each side is `{operand, link}`. A lost constraint is explained in the old side, and a gained one in the new.
 * `more` is shown above the lists. */
export async function changes(before, after, signal, more) {
  // The diff is lightweight unless it is given a stronger layer.
  const asked = chosenLayer() === "lightweight" ? {} : { reasoner: chosenLayer() };
  const diff = await ask("diff", [before.operand, after.operand], asked, { signal, label: "Comparing" });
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
  const cards = await Promise.all([
    ...Object.entries(SECTIONS)
      .filter(([key]) => diff[key].length)
      .map(section),
    obsoleted(diff.obsoleted, after, signal),
    annotationsChanged(diff.annotations_changed, after, signal),
  ]);
  return [verdict(diff), await bump(diff, after, signal), warnings(diff.warnings), more, h(".halves.slot", cards)];
}

/** Two releases are never called equivalent unless that is certain. */
function verdict({ verdict: found, complete }) {
  const isUnknown = found === "equivalent" && !complete;
  const [tone, title, meaning] = isUnknown ? UNKNOWN : VERDICTS[found];
  const doubt = !complete && !isUnknown && " That is only as far as this layer can tell.";
  return note([h("strong", title), `: ${meaning}`, doubt], complete ? tone : "warn");
}

async function bump({ bump: level, bump_reasons: reasons }, { operand, link }, signal) {
  const scope = await scopeOf(operand, reasons, link, signal);
  const items = reasons.map((reason) => h("li", constraint(reason, scope, true)));
  return card("Version bump", badge(level, BUMPS[level]), items.length > 0 && h("ul.list", items));
}

/** A card of rows. `named` gives the texts of a row that hold terms, and `show` its content. */
async function rowsCard(title, rows, { operand, link }, signal, named, show) {
  if (!rows.length) return null;
  const shown = rows.slice(0, SHOWN);
  const scope = await scopeOf(operand, shown.flatMap(named).filter(Boolean), link, signal);
  const items = shown.map((row) =>
    h(
      "li",
      show(row, (text) => constraint(text, scope)),
    ),
  );
  const rest = rows.length > SHOWN && h("li.soft", `and ${number(rows.length - SHOWN)} more`);
  return card(title, badge(number(rows.length)), h("ul.list.bounded", items, rest));
}

function obsoleted(rows, side, signal) {
  const named = ({ term, replaced_by, consider }) => [term, ...replaced_by, ...consider].map(bracketed);
  return rowsCard("Made obsolete", rows, side, signal, named, ({ term, replaced_by, consider }, written) => {
    const advice = (lead, iris) =>
      iris.length > 0 && h("p.small", h("span.soft", `${lead} `), written(iris.map(bracketed).join(", ")));
    return [written(bracketed(term)), advice("replaced by", replaced_by), advice("consider", consider)];
  });
}

function annotationsChanged(rows, side, signal) {
  const named = ({ term, property }) => [term, property].filter(Boolean).map(bracketed);
  return rowsCard("Annotations changed", rows, side, signal, named, (row, written) => {
    const values = (sign, texts) => [texts ?? []].flat().map((text) => h("p.small.aside", `${sign} ${text}`));
    const subject = row.term ? written(bracketed(row.term)) : "The ontology";
    const on = row.on && h("p.small.soft", "on ", written(row.on));
    return [h("p", subject, " · ", written(bracketed(row.property))), on, values("−", row.old), values("+", row.new)];
  });
}
