// A call, `{operation, operands, …}`, written as SPARQL, as a command and in short. An operand may be a call.

import { isSet } from "./calls.js";
import { OF_GRAPHS, verbs } from "./verbs.js";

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

/** The parameters that the call gives. */
const givenIn = (call) => verbs.get(call.operation).parameters.filter(({ name }) => isSet(call[name]));

/** The names of the parameters that a form of call in the table of verbs stands for. */
const namesIn = (form) => [...form.arguments.map(({ name }) => name), ...Object.keys(form.fixed)];
const wrapsResult = (form) => namesIn(form).includes("result");

/** Whether the call has each value that the form needs, in a shape that SPARQL can write. */
function fits(form, call) {
  const hasArgument = ({ name, as }) => {
    if (name === "operands" || name === "result") return true;
    if (as === "graph") return typeof call[name] === "string";
    return isSet(call[name]) && (as === "literals" ? Array.isArray(call[name]) : [call[name]].flat().length === 1);
  };
  return form.arguments.every(hasArgument) && Object.entries(form.fixed).every(([name, value]) => call[name] === value);
}

/** The function that does the call, then those that wrap its result. Null if they leave a parameter out. */
function formsOf(call) {
  const longest = (forms) => forms.toSorted((one, other) => namesIn(other).length - namesIn(one).length)[0];
  const fitting = verbs.get(call.operation).sparql.filter((form) => fits(form, call));
  const inner = longest(fitting.filter((form) => !wrapsResult(form)));
  if (!inner) return null;
  const wrappers = fitting.filter(wrapsResult);
  const namesakes = (form) => wrappers.filter((each) => each.function === form.function);
  const forms = [inner, ...wrappers.filter((form) => form === longest(namesakes(form)))];
  const taken = forms.flatMap(namesIn);
  return givenIn(call).every(({ name }) => taken.includes(name)) ? forms : null;
}

const hasFunctions = (operand) => !isCall(operand) || (formsOf(operand) && operand.operands.every(hasFunctions));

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
  const expression = (operand, indent) =>
    isCall(operand) ? applied(formsOf(operand), operand, indent) : graph(operand);
  const applied = (forms, operand, indent) => {
    const [form, deeper] = [forms.at(-1), `${indent}  `];
    const parts = form.arguments.flatMap(({ name, as }) => {
      if (name === "result") return applied(forms.slice(0, -1), operand, deeper);
      return [operand[name]].flat(2).map((value) => (as === "graph" ? expression(value, deeper) : string(value)));
    });
    const flat = parts.join(", ");
    const lines = `${parts.map((part) => `\n${deeper}${part}`).join(",")}\n${indent}`;
    return `${form.function}(${flat.length < 40 ? flat : lines})`;
  };
  if (formsOf(call).at(-1).gives !== "graph") return `SELECT ?answer {\n  BIND(${expression(call, "  ")} AS ?answer)\n}`;
  return `CONSTRUCT { ?s ?p ?o } WHERE {\n  BIND(${expression(call, "  ")} AS ?result)\n  GRAPH ?result { ?s ?p ?o }\n}`;
}

const encodeBrackets = (iri) => iri.replace(/[<>"{}|^`\\\s]/g, encodeURIComponent);
const quoted = (text) => (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** A word gets `lwg:`, so that it is never taken for a file or an option. */
const stored = (name) => (/^[^@]*:/.test(name) ? name : `lwg:${name}`);

/** `word` is ready for the shell. Without a flag it is a positional argument. */
const flagged = (flag, word) => (flag ? `${flag}${/^'?-/.test(word) ? "=" : " "}${word}` : word);

/** A parameter's value as words for the shell. Text that the command reads from a file comes through a pipe. */
function wordsOf({ kind }, value) {
  if (kind === "file") return [`<(printf '%s\\n' ${value.split("\n").map(quoted).join(" ")})`];
  if (kind === "map" && Array.isArray(value)) {
    return [`<(printf '%s\\t%s\\n' from to ${value.flat().map(quoted).join(" ")})`];
  }
  if (kind === "map" && typeof value !== "string") return [quoted(`./${value.name}`)];
  if (kind === "map" || OF_GRAPHS.includes(kind)) return [quoted(stored(value))];
  return [value].flat().map((each) => quoted(String(each)));
}

/** For bash or zsh. */
export function asCommand(call, server) {
  const flags = verbs.get(call.operation).operand_flags;
  const piped = call.operands.find(isCall);
  const operands = call.operands.map((operand, at) => {
    if (operand === piped) return flags[at] ? `${flags[at]} -` : "-";
    return flagged(flags[at], isCall(operand) ? `<(${asCommand(operand, server)})` : quoted(stored(operand)));
  });
  const options = givenIn(call).flatMap((parameter) => {
    if (parameter.kind === "flag") return parameter.flag;
    return wordsOf(parameter, call[parameter.name]).map((word) => flagged(parameter.flag, word));
  });
  const start = ["lwonto", "--server", quoted(server), call.operation.replaceAll("-", " "), ...operands].join(" ");
  const own = [start, ...options].join(options.join("").length > 40 ? " \\\n  " : " ");
  return piped ? `${asCommand(piped, server)} |\n${own}` : own;
}
