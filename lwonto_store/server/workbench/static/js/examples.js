// Example queries for the lw: functions. They are written with this store's graphs and terms, so that each one runs.

import { browse } from "./api.js";

const SMALL = 20_000;

export async function examples(rows) {
  const listing = {
    title: "The graphs and their sizes",
    uses: "plain SPARQL",
    query:
      "SELECT ?graph (COUNT(*) AS ?triples) WHERE {\n  GRAPH ?graph { ?s ?p ?o }\n}\nGROUP BY ?graph\nORDER BY ?graph",
  };
  const small = rows.filter((row) => row.versioned && row.triples < SMALL);
  const usable = small.length ? small : rows.filter((row) => row.versioned);
  if (!usable.length) return [listing];
  const iri = (row) => (/^[A-Za-z][\w-]*$/.test(row.name) ? `lwg:${row.name}` : `<${row.graph}>`);
  const [first, second] = [iri(usable[0]), iri(usable[1] ?? usable[0])];
  const revised = usable.find((row) => row.revision > 1) ?? usable[0];
  const { constraints, terms } = await browse("constraints", usable[0].name, { limit: 30 }).catch(() => ({
    constraints: [],
    terms: {},
  }));
  const some = Object.values(terms)
    .filter((term) => term.kind === "class")
    .slice(0, 3)
    .map((term) => JSON.stringify(term.name));
  const line = JSON.stringify(constraints[0]);
  const inclusions = (call) =>
    `SELECT ?class ?parent WHERE {\n  BIND(${call} AS ?g)\n  GRAPH ?g { ?class rdfs:subClassOf ?parent }\n}`;
  const classes = ["?a", "?b"]
    .map((name) => `{ SELECT ${name} { GRAPH ${first} { ${name} a owl:Class } } LIMIT 300 }`)
    .join("\n  ");
  const example = (title, uses, query) => ({ title, uses, query });
  return [
    example("Combine two ontologies", "lw:union", inclusions(`lw:union(${first}, ${second})`)),
    some.length &&
      example(
        "Take a fragment",
        "lw:project",
        `CONSTRUCT { ?s ?p ?o } WHERE {\n  BIND(lw:project(${first}, ${some.join(", ")}) AS ?g)\n  GRAPH ?g { ?s ?p ?o }\n}`,
      ),
    example("What two agree on", "lw:intersect", inclusions(`lw:intersect(${first}, ${second})`)),
    example("What only one says", "lw:difference", inclusions(`lw:difference(${second}, ${first})`)),
    line &&
      example(
        "Does it follow, and why?",
        "lw:implies, lw:explain",
        `SELECT ?holds ?because WHERE {\n  BIND(${line} AS ?constraint)\n  BIND(lw:implies(${first}, ?constraint) AS ?holds)\n  BIND(lw:explain(${first}, ?constraint) AS ?because)\n}`,
      ),
    example(
      "Disjoint classes, stated or not",
      "lw:disjoint",
      `SELECT ?a ?b WHERE {\n  ${classes}\n  FILTER(isIRI(?a) && isIRI(?b) && lw:disjoint(${first}, ?a, ?b))\n}\nLIMIT 100`,
    ),
    example(
      "Classes that can have no instance",
      "lw:satisfiable",
      "SELECT ?graph ?class WHERE {\n  GRAPH ?graph { ?class a owl:Class }\n  FILTER(isIRI(?class) && !lw:satisfiable(?graph, ?class))\n}",
    ),
    example(
      "What changed since the first revision",
      "lw:diff, lw:revision",
      `SELECT ?change ?constraint WHERE {\n  BIND(lw:diff(lw:revision(${iri(revised)}, 1), ${iri(revised)}) AS ?g)\n  GRAPH ?g { ?diff ?change [ lw:text ?constraint ] }\n}`,
    ),
    listing,
  ].filter(Boolean);
}
