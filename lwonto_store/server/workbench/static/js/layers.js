// The layers of reasoning, and the one that the user has chosen for the questions about an ontology.

import { refresh } from "./address.js";
import { h, select } from "./dom.js";
import { lasting } from "./memory.js";
import { menuOf, verbs } from "./forms/verbs.js";

/** Each layer's name and label. Every verb that reasons has the same menu. */
export const layers = () => menuOf(verbs.get("check").parameters.find(({ name }) => name === "reasoner"));

export const chosenLayer = () => lasting.get("reasoner", "lightweight");

/** One choice holds for "why?", Ask, Check and History. The view is built again with it. */
export function layerPicker() {
  const choose = (layer) => {
    lasting.set("reasoner", layer);
    refresh();
  };
  return h("label.tick.soft.small", "Reasoner", select(layers(), chosenLayer(), choose, "Reasoner"));
}

/** The line under an answer: which layer gave it, and, folded, what that layer left out. */
export function standing({ layer, engine, complete, gaps = [] }) {
  const who = `Layer ${layer}${engine ? ` (${engine})` : ""}, ${complete ? "complete" : "incomplete"}`;
  const reasons = gaps.map((gap) => h("p", gap));
  return gaps.length ? h("details.soft.small", h("summary", who), reasons) : h("p.soft.small", who);
}
