// The log of steps: each result that was saved, downloaded or used again. The browser keeps it.

import { link } from "../address.js";
import { button, card, fill, h, time } from "../dom.js";
import { lasting } from "../memory.js";
import { inShort } from "./recipes.js";

const KEPT = 50;

/** The card has `add(call, action, graph)`. */
export function stepsCard() {
  const list = h("ol.list.bounded");
  const keep = (steps) => {
    lasting.set("steps", steps.slice(0, KEPT));
    show();
  };
  const clear = button(".quiet.small.push", "Clear", () => keep([]));
  function show() {
    const items = lasting.get("steps", []).map(({ call, action, graph, when }) => {
      const again = h("a.mono", { href: link("operations", { call: JSON.stringify(call) }) }, inShort(call));
      const done = h("p.soft.small", action, graph && [" ", h("a", { href: link("terms", { graph }) }, graph)]);
      return h("li.line", h("div", again, done), h("span.soft.small", time(when)));
    });
    clear.hidden = !items.length;
    fill(
      list,
      items.length ? items : h("li.soft", "Each result that you save, download or use as an operand is listed here."),
    );
  }
  show();
  const add = (call, action, graph) =>
    keep([{ call, action, graph, when: new Date().toISOString() }, ...lasting.get("steps", [])]);
  return Object.assign(card("Steps", clear, list), { add });
}
