// The reading report: how many axioms the logic holds, and each one that it weakened or ignored.

import { record, termLink } from "../address.js";
import { browse } from "../api.js";
import { axiom } from "../constraints.js";
import { card, h, nothing, number, select, warnings } from "../dom.js";
import { slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { PAGE, pager } from "../table.js";

const FATES = {
  kept: "Held whole by the logic.",
  weakened: "Only a consequence of each is used.",
  ignored: "Stored and exported, but not reasoned with.",
};

export async function open({ graph, kind = "", offset }) {
  const [opened, { kinds }] = await Promise.all([ontology(graph), browse("report", graph, { limit: 0 })]);
  const { report } = opened.summary;
  const list = slot();
  const show = (from) =>
    list.load(async (signal) => {
      const page = await browse("report", graph, { kind: kind || null, offset: from, limit: PAGE }, { signal });
      const scope = { terms: page.terms, link: termLink(graph) };
      return [
        h(
          "ul.list",
          page.axioms.map((each) => axiom(each, scope)),
        ),
        pager(from, page.total, turn),
      ];
    });
  const turn = (from, chosen = kind) => {
    record({ kind: (kind = chosen), offset: from || null });
    return show(from);
  };
  await show(Number(offset) || 0);
  const choices = [
    ["", "Every kind"],
    ...kinds.map((each) => [each.kind, `${each.kind} (${number(each.weakened + each.ignored)})`]),
  ];
  const figures = Object.entries(FATES).map(([fate, text]) =>
    h(".card.padded", h("p", h("span.figure", number(report[fate])), ` ${fate}`), h("p.soft", text)),
  );
  const axioms = kinds.length
    ? card(
        "Weakened and ignored axioms",
        h(
          ".push",
          select(choices, kind, (chosen) => turn(0, chosen), "Kind of axiom"),
        ),
        list,
      )
    : h(".card", nothing("Every axiom was kept", report.complete && "Each answer about this ontology is complete."));
  return framed(opened, "report", [h(".thirds", figures), warnings(report.caveats), axioms]);
}
