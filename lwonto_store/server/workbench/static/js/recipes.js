// A call, `{operation, operands, …}`, written as SPARQL, as a command and in short. An operand may be a call.

import { OPTIONS } from "./options.js";

const WORD = /^[A-Za-z_][\w-]*$/;
const isCall = (operand) => typeof operand !== "string";
const pairsOf = (call) => (Array.isArray(call.map) ? call.map : []);
const string = (text) => JSON.stringify(text);

export function inShort(operand) {
  if (!isCall(operand)) return operand;
  const count = (operand.terms ?? operand.constraints ?? pairsOf(operand)).length;
  const more = count ? [operand.terms?.length <= 2 ? operand.terms.join(", ") : `${count} more`] : [];
  return `${operand.operation}(${[...operand.operands.map(inShort), ...more].join(", ")})`;
}

/** The name of the function that does the call, or null if none takes all its options. */
function functionOf(call) {
  const { operation, operands, terms, constraints, map, ...options } = call;
  const { strict, as_stated: asStated, method, subsets, reasoner, ...others } = options;
  if (Object.keys(others).length || map?.text != null || (map && operation === "merge")) return null;
  if (subsets) return operation === "project" && !terms.length ? "subset" : null;
  if (reasoner && !["project", "infer"].includes(operation) && !(operation === "minimize" && asStated)) return null;
  if (asStated) return `${operation}AsStated`;
  return strict ? "strictDifference" : method && method !== "star" ? `${method}Module` : operation;
}

const hasFunctions = (operand) => !isCall(operand) || (functionOf(operand) && operand.operands.every(hasFunctions));

/**
 * Gives null if SPARQL cannot say it.
 * `rows` are those of /graphs, which tell a name that holds "@" from one that picks a revision.
 */
export function asSparql(call, rows) {
  if (!hasFunctions(call)) return null;
  const graph = (name) => {
    const row = rows.find((each) => each.name === name);
    const at = name.lastIndexOf("@");
    if (!row && at > 0) {
      const pick = name.slice(at + 1);
      return `lw:revision(${graph(name.slice(0, at))}, ${/^\d+$/.test(pick) ? pick : string(pick)})`;
    }
    if (WORD.test(name)) return `lwg:${name}`;
    return `<${encodeBrackets(row?.graph ?? (name.includes(":") ? name : `urn:lwonto:graph:${name}`))}>`;
  };
  const expression = (operand, indent) => {
    if (!isCall(operand)) return graph(operand);
    const name = functionOf(operand);
    const { operands, terms, subsets, constraints, map, reasoner } = operand;
    const graphs = typeof map === "string" ? [...operands, map] : operands;
    const texts = [terms, subsets, constraints, pairsOf(operand), reasoner].flat(2).filter(Boolean);
    const parts = [...graphs.map((each) => expression(each, `${indent}  `)), ...texts.map(string)];
    const flat = parts.join(", ");
    return `lw:${name}(${flat.length < 40 ? flat : `${parts.map((part) => `\n${indent}  ${part}`).join(",")}\n${indent}`})`;
  };
  return `CONSTRUCT { ?s ?p ?o } WHERE {\n  BIND(${expression(call, "  ")} AS ?result)\n  GRAPH ?result { ?s ?p ?o }\n}`;
}

const encodeBrackets = (iri) => iri.replace(/[<>"{}|^`\\\s]/g, encodeURIComponent);
const quoted = (text) => (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
const option = (name, value) => `--${name}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;

/** A word gets `lwg:`, so that it is never taken for a file or an option. */
const stored = (name) => (/^[^@]*:/.test(name) ? name : `lwg:${name}`);

function mapOption(map) {
  if (Array.isArray(map)) return `--map <(printf '%s\\t%s\\n' from to ${map.flat().map(quoted).join(" ")})`;
  return option("map", typeof map === "string" ? stored(map) : `./${map.name}`);
}

/** For bash or zsh. */
export function asCommand(call, server) {
  const piped = call.operands.find(isCall);
  const operands = call.operands.map((operand) => {
    if (isCall(operand)) return operand === piped ? "-" : `<(${asCommand(operand, server)})`;
    return quoted(stored(operand));
  });
  const options = [
    ...(call.terms ?? []).map((term) => option("term", term)),
    ...(call.constraints ?? []).map((line) => option("constraint", line)),
    ...Object.entries(OPTIONS).flatMap(([key, { kind, name = key.replaceAll("_", "-") }]) => {
      if (!call[key]) return [];
      return kind === "flag" ? [`--${name}`] : [call[key]].flat().map((value) => option(name, value));
    }),
    ...(call.map ? [mapOption(call.map)] : []),
  ];
  const start = ["lwonto", option("server", server), call.operation, ...operands].join(" ");
  const own = [start, ...options].join(options.join("").length > 40 ? " \\\n  " : " ");
  return piped ? `${asCommand(piped, server)} |\n${own}` : own;
}
