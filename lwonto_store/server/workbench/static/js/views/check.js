// Check and guided repair: the empty terms with root causes first, why, a choice of repairs, and the effect of one.

import { writable } from "../access.js";
import { go, link, record, termLink } from "../address.js";
import { ask } from "../api.js";
import { changes } from "../changes.js";
import { chain, constraint, scopeOf } from "../constraints.js";
import { badge, button, card, counted, fill, h, note, nothing, number, warnings } from "../dom.js";
import { download } from "../download.js";
import { slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { chosenLayer, standing } from "../layers.js";
import { saveAs } from "../saving.js";

const SHOWN = 100;

export async function open({ graph, repair }) {
  // With a reasoner, a repair names whole axioms, so that it can be made in the source as it is stated.
  const asked = { reasoner: chosenLayer() };
  const checking = ask("check", [graph], asked, { label: "Checking" }).catch((error) => ({ error }));
  const [opened, check] = await Promise.all([ontology(graph), checking]);
  // The frame stays, so that another layer can be chosen.
  if (check.error) return framed(opened, "check", note(check.error.message, "bad"));
  opened.summary.empty = check.empty?.length ?? opened.summary.empty;
  if (check.consistent === false) return framed(opened, "check", await inconsistency(check, graph));
  if (!check.empty.length) return framed(opened, "check", allIsWell(check, graph));
  const roots = check.empty.filter((each) => each.root);
  const others = check.empty.filter((each) => !each.root);
  const lines = [...roots.slice(0, SHOWN), ...others.slice(0, SHOWN)].flatMap((each) => [
    each.name,
    ...(each.explanation ?? []),
  ]);
  const scope = await scopeOf(graph, lines, termLink(graph));
  const [choices, effect] = [slot(), slot(".stack")];
  choices.load(async (signal) => {
    const { repairs, warnings: told } = await ask("repair", [graph], asked, { signal, label: "Looking for repairs" });
    const named = await scopeOf(graph, repairs.flat(), null, signal);
    // The effect of the repair before goes at once, and with it the button that would save that one.
    const preview = (lines) => fill(effect).load((inner) => effectOf(lines, opened, inner));
    if (repairs[repair - 1]) preview(repairs[repair - 1]);
    const list = h(
      "ul.list.bounded",
      repairs.map((lines, at) => {
        const onchange = () => {
          record({ repair: at + 1 });
          preview(lines);
        };
        const radio = h("input", { type: "radio", name: "repair", checked: at === repair - 1, onchange });
        return h(
          "li",
          h(
            "label.choice",
            radio,
            h(
              "div",
              lines.map((line) => h("p", h("span.soft", "Drop "), constraint(line, named))),
            ),
          ),
        );
      }),
    );
    // The layer's gaps are on the page already.
    return [list, warnings(told.filter((text) => !check.gaps.some((gap) => text.includes(gap))))];
  });
  const told = `${counted(check.empty.length, "term")} can have no instance, from ${counted(roots.length, "root cause")}.`;
  return framed(opened, "check", [
    note([h("strong", told), others.length > 0 && " Mend the root causes, and the others follow."], "warn"),
    warnings(check.warnings),
    standing(check),
    h(
      ".halves",
      h(
        ".stack",
        emptyTerms("Root causes", roots, scope),
        others.length > 0 && emptyTerms("Empty as a consequence", others, scope),
      ),
      card("Choose a repair", h("span.soft.small", "After any one of these, this layer finds no term empty."), choices),
    ),
    effect,
  ]);
}

async function inconsistency(check, graph) {
  const scope = await scopeOf(graph, check.reason, termLink(graph));
  return [
    note([h("strong", "Inconsistent"), ": these statements cannot all be true."], "bad"),
    card("The clash", null, h(".padded", chain(check.reason, scope), standing(check))),
  ];
}

function allIsWell(check, graph) {
  const report = h("a", { href: link("report", { graph }) }, "See the reading report");
  const text = check.complete
    ? "Every class can have an instance, and every property a value."
    : ["That holds of what this layer reads. A stronger one may find more. ", report, "."];
  return h(".card", nothing("No term is empty", text, standing(check)));
}

function emptyTerms(title, terms, scope) {
  const items = terms.slice(0, SHOWN).map(({ name, kind, rank, root, explanation, cause }, at) => {
    const ranked = rank == null ? kind : `${kind} · rank ${rank}`;
    const heading = h("summary", constraint(name, { terms: scope.terms }), " ", badge(ranked));
    const visit = h("a.small", { href: scope.link(name) }, "Open its page");
    const origin = cause?.length > 0 && h("p.soft", `The operation that gave this graph met: ${cause.join("; ")}`);
    return h(
      "li",
      h(
        "details",
        { open: root && at < 3 },
        heading,
        h(".why", explanation && chain(explanation, scope), origin, visit),
      ),
    );
  });
  const rest = terms.length > SHOWN && h("li.soft", `and ${number(terms.length - SHOWN)} more`);
  return card(title, badge(number(terms.length), "bad"), h("ul.list.bounded", items, rest));
}

async function effectOf(constraints, { graph, name }, signal) {
  const call = { operation: "deprecate", operands: [graph], constraints, as_stated: true };
  const [after, diff] = await Promise.all([
    ask("check", [call], { reasoner: chosenLayer() }, { signal, label: "Trying the repair" }),
    changes({ operand: graph, link: termLink(graph) }, { operand: call }, signal),
  ]);
  const advice = "Only the dropped axioms go. All else stays as it is stated, under the same header.";
  const save = async () => {
    const saved = await saveAs(call, `${name}-repaired`, { advice, message: `Drop ${constraints.join("; ")}` });
    if (saved) go("check", { graph: saved });
  };
  const outcome = after.empty.length
    ? badge(`${counted(after.empty.length, "term")} still empty`, "bad")
    : badge("No term is empty", "good");
  const actions = h(
    ".row.push",
    button("", "Download", () => download(call, `${name}-repaired`)),
    writable() && button(".primary", "Save the repair", save),
  );
  return [h(".row", h("h2", "The effect of this repair"), outcome, actions), warnings(after.warnings), diff];
}
