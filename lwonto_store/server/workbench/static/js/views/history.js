// A graph's revisions and tags, the diff by meaning between any two, and restore.

import { writable } from "../access.js";
import { link, record, refresh, termLink } from "../address.js";
import { atRevision, graphs, json, revisions, spelled } from "../api.js";
import { changes } from "../changes.js";
import { badge, button, card, counted, field, fill, h, input, note, nothing, time } from "../dom.js";
import { downloadButton } from "../download.js";
import { dialog, slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { impactCard } from "../impact.js";
import { isNamed, restore } from "../saving.js";
import { PAGE, pager } from "../table.js";

export async function open({ graph = "", old, new: newer }) {
  const opened = await ontology(await presentOrLast(graph));
  const { name } = opened;
  const log = (await revisions(name)).reverse();
  if (!log.length) return framed(opened, "history", h(".card", nothing("No history", "This graph is unversioned.")));
  const picked = { old: Number(old) || (log[1] ?? log[0]).revision, new: Number(newer) || log[0].revision };
  const [list, diff] = [slot(), slot(".stack")];
  const side = (revision) => ({ operand: atRevision(name, revision), link: termLink(atRevision(name, revision)) });
  const compare = () =>
    diff.load(async (signal) => {
      if (log.length < 2)
        return h(".card", nothing("One revision so far", "Each later one can be compared with it by meaning."));
      const title = h("h2", `From revision ${picked.old} to revision ${picked.new}`);
      const [sides, impact] = [[side(picked.old), side(picked.new)], slot()];
      // It reads every other graph, so the comparison does not wait for it.
      if (picked.old !== picked.new) impact.load(() => impactCard(...sides, signal));
      return [title, await changes(...sides, signal, impact)];
    });
  const radio = (key, { revision }) => {
    const onchange = () => {
      picked[key] = revision;
      record(picked, true);
      compare();
    };
    const label = `${key === "old" ? "From" : "To"} revision ${revision}`;
    return h(
      "td.fit",
      h("input", { type: "radio", name: key, checked: picked[key] === revision, "aria-label": label, onchange }),
    );
  };
  const turn = (offset) =>
    list.load(() => {
      const head = h("tr", h("th", "From"), h("th", "To"), h("th", "Revision"), h("th.wide-only", "Time"), h("th"));
      const rows = log
        .slice(offset, offset + PAGE)
        .map((each) => h("tr", radio("old", each), radio("new", each), cells(each, opened, log)));
      return [h(".bounded", h("table", h("thead", head), h("tbody", rows))), pager(offset, log.length, turn)];
    });
  await turn(0);
  compare();
  return framed(opened, "history", [card("Revisions", badge(log.length), list), diff]);
}

/** A dropped graph is opened at its last revision. */
async function presentOrLast(graph) {
  if (!graph || graph.includes("@") || (await graphs()).some((row) => isNamed(row, graph))) return graph;
  return atRevision(graph, (await revisions(graph)).at(-1).revision);
}

function cells({ revision, tags, message, hash, triples, time: when }, { name, head }, log) {
  const graph = atRevision(name, revision);
  const isPresent = revision === head?.revision;
  const title = h(
    "a",
    { href: link("terms", { graph: isPresent ? name : graph }) },
    h("strong", `Revision ${revision}`),
  );
  const facts = h("p.soft.small", [message, counted(triples, "triple"), hash.slice(0, 8)].filter(Boolean).join(" · "));
  const restored = () => {
    history.replaceState(null, "", link("history", { graph: name }));
    refresh();
  };
  const actions = [
    writable() && !isPresent && button(".small", "Restore", () => restore(name, revision, head, restored)),
    writable() && button(".quiet.small", "Tag", () => tag(name, revision, log)),
    downloadButton(graph, ".quiet.small"),
  ];
  return [
    h(
      "td",
      h(
        ".row",
        title,
        isPresent && badge("present", "good"),
        tags.map((each) => tagBadge(name, each)),
      ),
      facts,
    ),
    h("td.soft.fit.wide-only", time(when)),
    h("td.fit", h(".row.actions", actions)),
  ];
}

function tag(graph, revision, log) {
  const name = input({ required: true, placeholder: "v1.2", oninput: () => warn() });
  const holder = () => log.find((each) => each.revision !== revision && each.tags.includes(name.value.trim()));
  const warning = h(".slot");
  const warn = () =>
    fill(warning, holder() && note(`Revision ${holder().revision} has this tag. It moves here.`, "warn"));
  return dialog(`Tag revision ${revision}`, "Tag", [field("Tag", name), warning], async () => {
    const query = { graph, revision: spelled(graph, revision), tag: name.value.trim(), move: Boolean(holder()) };
    await json("POST", "tag", { query, writes: true });
    refresh();
  });
}

function tagBadge(graph, name) {
  const effect = h("p", "Its revision stays. An address that names the tag stops working.");
  const remove = () =>
    dialog(`Remove the tag ${name}?`, "Remove", effect, async () => {
      await json("DELETE", "tag", { query: { graph, tag: name }, writes: true });
      refresh();
    });
  const cross = writable() && button(".quiet.small", "×", remove, { "aria-label": `Remove the tag ${name}` });
  return h("span.tag", badge(name, "accent"), cross);
}
