// Colours SPARQL, and tells a query from an update.

import { h } from "./dom.js";

const KEYWORDS = `select construct describe ask where from named prefix base distinct reduced as order by asc desc limit
  offset group having values undef bind optional union minus graph service silent filter exists not in a true false insert
  delete data with using load into clear drop create add move copy to default all lateral`.split(/\s+/);
const TOKENS = new RegExp(
  Object.entries({
    comment: /#.*/,
    string: /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/,
    function: /lw:\w+/,
    iri: /<[^<>"{}|^`\\\s]*>|(?:\p{L}[\p{L}\d_.-]{0,80})?:(?:[\p{L}\d_:%-]|\\.|\.(?=[\p{L}\d_]))*/u,
    variable: /[?$][\p{L}\d_]+/u,
    number: /\d+(?:\.\d+)?/,
    word: /[\p{L}_][\p{L}\d_]*/u,
  })
    .map(([kind, pattern]) => `(?<${kind}>${pattern.source})`)
    .join("|"),
  "gu",
);

export function highlighted(text) {
  const parts = document.createDocumentFragment();
  let end = 0;
  for (const match of text.matchAll(TOKENS)) {
    let kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    const after = match.index + match[0].length;
    if (kind === "word" && (KEYWORDS.includes(match[0].toLowerCase()) || text[after] === "(")) kind = "keyword";
    parts.append(text.slice(end, match.index), h(`span.token-${kind}`, match[0]));
    end = after;
  }
  parts.append(text.slice(end));
  return parts;
}

export function isUpdate(text) {
  for (const { groups } of text.matchAll(TOKENS)) {
    if (groups.word && !/^(prefix|base|version)$/i.test(groups.word)) {
      return /^(insert|delete|with|load|clear|drop|create|add|move|copy)$/i.test(groups.word);
    }
  }
  return false;
}
