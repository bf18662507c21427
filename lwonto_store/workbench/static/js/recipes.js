// A call, `{operation, operands, …}`, written as SPARQL, as a command and in short. An operand may be a call.

const WORD = /^[A-Za-z_][\w-]*$/;
const isCall = (operand) => typeof operand !== "string";
const string = (text) => JSON.stringify(text);

export function inShort(operand) {
  if (!isCall(operand)) return operand;
  const count = (operand.terms ?? operand.constraints ?? operand.map)?.length;
  const more = count ? [operand.terms?.length <= 2 ? operand.terms.join(", ") : `${count} more`] : [];
  return `${operand.operation}(${[...operand.operands.map(inShort), ...more].join(", ")})`;
}

/** `rows` are those of /graphs, which tell a name that holds "@" from one that picks a revision. */
export function asSparql(call, rows) {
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
    const name = operand.strict ? "strictDifference" : operand.operation;
    const texts = [...(operand.terms ?? []), ...(operand.constraints ?? []), ...(operand.map ?? []).flat()];
    const parts = [...operand.operands.map((each) => expression(each, `${indent}  `)), ...texts.map(string)];
    const flat = parts.join(", ");
    return `lw:${name}(${flat.length < 40 ? flat : `${parts.map((part) => `\n${indent}  ${part}`).join(",")}\n${indent}`})`;
  };
  return `CONSTRUCT { ?s ?p ?o } WHERE {\n  BIND(${expression(call, "  ")} AS ?result)\n  GRAPH ?result { ?s ?p ?o }\n}`;
}

const encodeBrackets = (iri) => iri.replace(/[<>"{}|^`\\\s]/g, encodeURIComponent);
const quoted = (text) => (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
const option = (name, value) => `--${name}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;

/** For bash or zsh. A word gets `lwg:`, so that it is never taken for a file or an option. */
export function asCommand(call, server) {
  const piped = call.operands.find(isCall);
  const operands = call.operands.map((operand) => {
    if (isCall(operand)) return operand === piped ? "-" : `<(${asCommand(operand, server)})`;
    return quoted(/^[^@]*:/.test(operand) ? operand : `lwg:${operand}`);
  });
  const options = [
    ...(call.terms ?? []).map((term) => option("term", term)),
    ...(call.constraints ?? []).map((line) => option("constraint", line)),
    ...(call.strict ? ["--strict"] : []),
    ...(call.map ? [`--map <(printf '%s\\t%s\\n' from to ${call.map.flat().map(quoted).join(" ")})`] : []),
  ];
  const start = ["lwonto", option("server", server), call.operation, ...operands].join(" ");
  const own = [start, ...options].join(options.join("").length > 40 ? " \\\n  " : " ");
  return piped ? `${asCommand(piped, server)} |\n${own}` : own;
}
