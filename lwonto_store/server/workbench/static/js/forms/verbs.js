// The server's table of verbs, from GET /operations. Every form of an operation or a question is built from it.

import { json } from "../api.js";

/** The rows by name, each with only the parameters that a request may give. It is filled before any view opens. */
export const verbs = new Map();

export async function learnVerbs() {
  for (const row of await json("GET", "operations")) {
    verbs.set(row.name, { ...row, parameters: row.parameters.filter((each) => !each.refused) });
  }
}

export const isQuestion = (verb) => verb.kind === "question";
export const operations = () => [...verbs.values()].filter((verb) => !isQuestion(verb));
export const questions = () => [...verbs.values()].filter(isQuestion);

/** The kinds of parameter whose value is a stored graph's name. */
export const OF_GRAPHS = ["data", "ontology", "history", "uses"];

/** A parameter's menu as `select` takes it. */
export const menuOf = (parameter) => parameter.menu.map(({ value, label }) => [value, label]);

/** The parameters that can be given in place of this one. */
export const substitutes = (verb, { name }) => verb.parameters.filter((each) => each.instead_of === name);

/** Whether a call must have this parameter or a substitute. */
export const isNeeded = (verb, parameter) => parameter.required || substitutes(verb, parameter).length > 0;

/** The needed list of terms, constraints or pairs, if the verb has one. It gets a card of its own beside the result. */
export const mainParameter = (verb) =>
  verb.parameters.find((each) => isNeeded(verb, each) && ["terms", "constraints", "map"].includes(each.kind));

/** A form asks for two operands where any number would do. */
export const leastOperands = (verb) => Math.max(verb.operands.length, verb.variadic ? 2 : 0);
