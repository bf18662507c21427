// "why?" for a line of a result. The answer is sought in the operands, which still state the chain behind it.

import { browse } from "../api.js";
import { explained, explanation } from "../constraints.js";
import { chosenLayer } from "../layers.js";
import { inShort } from "./recipes.js";
import { verbs } from "./verbs.js";

/** Gives `explain(line, signal)`. */
export function reasonsFor(call) {
  const { adds, variadic, parameters } = verbs.get(call.operation);
  const { operands, map, ignore_missing } = call;
  const reasoner = call.reasoner ?? parameters.find(({ name }) => name === "reasoner")?.default ?? chosenLayer();
  if (!operands.length || call.ancestor || (adds && !variadic)) {
    return (line, signal) => explanation(line, { operand: call, reasoner, states: "The result states" }, signal);
  }
  const all = { operation: "merge", operands };
  const each = operands.map((operand, within) => ({ operand, within, states: `${inShort(operand)} states` }));
  // A union follows from its operands together, an intersection from each, and any other result from the first.
  const sources = adds ? [{ operand: all, states: "The operands state" }] : each.slice(0, variadic ? undefined : 1);
  const explain = async (line, { operand, within, states }, signal) => {
    if (!map) return explanation(line, { operand, reasoner, states }, signal);
    const asked = { operands, map, ignore_missing, within, reasoner, constraint: line };
    return explained(
      await browse("reason", null, asked, { signal, label: "Explaining" }),
      { operand: all, states },
      signal,
    );
  };
  return (line, signal) => Promise.all(sources.map((source) => explain(line, source, signal)));
}
