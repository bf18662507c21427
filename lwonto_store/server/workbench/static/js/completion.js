// Completes the word at the caret of an input with the names of terms.

import { browse } from "./api.js";
import { debounced, fill, h } from "./dom.js";
import { curieOf, kindDot } from "./naming.js";

let count = 0;

/** Finds the terms of an operand, of any kind unless one is given. */
export const termsOf = (operand, kind) => async (text, signal) =>
  (await browse("search", operand, { text, kind, limit: 8 }, { signal, quiet: true })).terms;

/** Wraps `control`. `find(text, signal)` gives the terms to offer, after the `words` that fit. */
export function completing(control, find, words = []) {
  const list = h("ul.options", { role: "listbox", id: `options-${++count}`, "aria-label": "Terms", hidden: true });
  let [options, active, latest] = [[], -1, null];
  const typed = () => /[^\s(){},]*$/.exec(control.value.slice(0, control.selectionStart))[0];

  function offer(terms, place = -1) {
    [options, active] = [terms, place];
    const row = (term, at) => {
      const more = {
        role: "option",
        id: `${list.id}-${at}`,
        "aria-selected": String(at === active),
        onclick: () => accept(term),
      };
      return h("li", more, term.kind && kindDot(term), curieOf(term), h("span.soft.small", term.synonym ?? term.label));
    };
    fill(list, terms.map(row)).hidden = !terms.length;
    control.ariaExpanded = terms.length > 0;
    control.setAttribute("aria-activedescendant", active < 0 ? "" : `${list.id}-${active}`);
  }

  function close() {
    latest?.abort();
    offer([]);
  }

  function accept({ name }) {
    control.setRangeText(name, control.selectionStart - typed().length, control.selectionStart, "end");
    control.dispatchEvent(new Event("change", { bubbles: true }));
    close();
  }

  async function search() {
    const text = typed();
    if (!text || document.activeElement !== control) return close();
    latest?.abort();
    const { signal } = (latest = new AbortController());
    const terms = await find(text, signal).catch(() => []);
    const fitting = words.filter((word) => word.toLowerCase().startsWith(text.toLowerCase())).map((name) => ({ name }));
    const found = [...fitting, ...terms];
    if (!signal.aborted && text === typed()) offer(found[0]?.name === text ? [] : found);
  }

  control.setAttribute("role", "combobox");
  control.setAttribute("aria-controls", list.id);
  control.ariaAutoComplete = "list";
  control.ariaExpanded = false;
  control.addEventListener("input", debounced(search, 100));
  control.addEventListener("blur", close);
  control.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!options.length) return;
    if (step) offer(options, (Math.max(active, step > 0 ? -1 : 0) + step + options.length) % options.length);
    else if (event.key === "Escape") close();
    else if (["Enter", "Tab"].includes(event.key) && active >= 0) accept(options[active]);
    else return event.key === "Enter" && close();
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault());
  return h(".completing", control, list);
}

/** The words of an axiom that are offered beside the terms. */
export const KEYWORDS = [
  "SubClassOf",
  "EquivalentTo",
  "DisjointWith",
  "SubPropertyOf",
  "InverseOf",
  "Domain",
  "Range",
  "Functional",
];
