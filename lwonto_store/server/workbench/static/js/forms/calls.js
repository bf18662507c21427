// A call, `{operation, operands, …}`, as the address holds it and the server takes it. An operand may be a call.

import { isNeeded, leastOperands, mainParameter, operations, substitutes, verbs } from "./verbs.js";

const listed = (value) => (Array.isArray(value) ? value : []);
const strings = (value) => [value].flat().map(String);
const numeric = (value) => (Number.isFinite(Number(value)) ? Number(value) : null);
const READ_BY_KIND = {
  flag: Boolean,
  integer: numeric,
  number: numeric,
  texts: strings,
  terms: strings,
  constraints: strings,
  map: (map) => alignmentOf({ map }),
};
const WANTED_BY_KIND = { terms: "Tick some terms", constraints: "Write a constraint", map: "Write a pair of terms" };

export const isSet = (value) => value != null && value !== false && value.length !== 0;

/** An alignment is a stored graph's name, or `{name, text}` of a file. */
export function alignmentOf({ map }) {
  if (map && typeof map === "string") return map;
  return typeof map?.text === "string" && { name: String(map.name), text: map.text };
}

/** The value as the server takes it. A choice that is the default counts as no value. */
export function valueOf({ kind, choices, default: usual }, given) {
  if (!isSet(given) || (choices.length > 0 && given === usual)) return null;
  return (READ_BY_KIND[kind] ?? String)(given);
}

/** The call with as many operands as its verb needs, and with only what that takes. A link may hold anything. */
export function wellFormed(given, rows, among = [...verbs.values()]) {
  const verb = among.find((each) => each.name === given.operation) ?? operations()[0];
  const least = leastOperands(verb);
  const operands = listed(given.operands)
    .slice(0, verb.variadic ? undefined : least)
    .filter(Boolean)
    .map((each) => (typeof each === "string" ? each : wellFormed(each, rows, operations())));
  while (operands.length < least) operands.push(unusedGraph(operands, rows));
  const call = { operation: verb.name, operands };
  const main = mainParameter(verb);
  if (main) call[main.name] = main.kind === "map" ? listed(given[main.name]).map(strings) : [];
  for (const parameter of verb.parameters) {
    const value = valueOf(parameter, given[parameter.name]);
    if (isSet(value)) call[parameter.name] = value;
  }
  return call;
}

export const unusedGraph = (operands, rows) => (rows.find((row) => !operands.includes(row.name)) ?? rows[0]).name;

/** What the user has yet to do, if anything. */
export function lacks(call) {
  const verb = verbs.get(call.operation);
  const isGiven = (parameter) => [parameter, ...substitutes(verb, parameter)].some(({ name }) => isSet(call[name]));
  const missing = verb.parameters.find((each) => isNeeded(verb, each) && !isGiven(each));
  return missing && (WANTED_BY_KIND[missing.kind] ?? `Give the ${missing.label.toLowerCase()}`);
}
