// All of an ontology's constraints, as a table with a filter.

import { record, termLink } from "../address.js";
import { badge, card, debounced, h, input, number } from "../dom.js";
import { slot } from "../feedback.js";
import { framed, ontology } from "../frame.js";
import { constraintTable } from "../table.js";

export async function open({ graph, text = "", offset }) {
  const opened = await ontology(graph);
  const [table, count] = [slot(), badge("")];
  const filter = input({
    type: "search",
    value: text,
    placeholder: "Filter by term or keyword",
    "aria-label": "Filter",
    size: 28,
  });
  const show = (from) =>
    table.load(async (signal) => {
      const page = await constraintTable(graph, {
        text: filter.value,
        offset: from,
        link: termLink(graph),
        turn,
        signal,
      });
      count.textContent = number(page.total);
      return page.content;
    });
  const turn = (from) => {
    if (table.isConnected) record({ text: filter.value, offset: from || null });
    return show(from);
  };
  filter.addEventListener(
    "input",
    debounced(() => turn(0), 150),
  );
  await show(Number(offset) || 0);
  return framed(opened, "constraints", card("Constraints", [count, h(".push", filter)], table));
}
