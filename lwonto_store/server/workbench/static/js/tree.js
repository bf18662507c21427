// The searchable tree of terms. It fetches only the rows that it shows, and is worked by mouse or by arrow keys.

import { browse } from "./api.js";
import { badge, debounced, fill, h, input, note, nothing, number, switcher } from "./dom.js";
import { slot } from "./feedback.js";
import { kindDot, rankBadge, termName } from "./naming.js";

const ROWS = 100;
const KINDS = [
  ["class", "Classes"],
  ["property", "Properties"],
];

/** What a file names beside its classes and properties. */
export const OTHERS = ["individual", "annotation property", "ontology"];

export class TermTree {
  #rows = new WeakMap();
  #open = new Set();
  #closed = new Set();
  #selected = null;
  /** The names of further terms that are to be marked as empty. */
  empty = new Set();
  #kind = "class";

  /**
   * A row is chosen with `onselect(term)`; or, where `ticked` is a set of names, ticked with `ontick()`.
   * `others` are those of the OTHERS that it offers too.
   */
  constructor(operand, { onselect, ticked, ontick, others = [] }) {
    Object.assign(this, { operand, onselect, ticked, ontick, others });
    const kinds = others.includes("individual") ? [...KINDS, ["individual", "Individuals"]] : KINDS;
    this.search = input({ type: "search", placeholder: "Search terms", "aria-label": "Search terms" });
    this.searchSoon = debounced(
      () => (this.search.value.trim() ? this.reload() : this.reveal(this.#selected, true)),
      120,
    );
    this.search.addEventListener("input", this.searchSoon);
    this.search.addEventListener("keydown", (event) => this.#leaveSearch(event));
    this.kinds = switcher("Kind of term", kinds, this.#kind, (kind) => this.#showKind(kind));
    this.place = slot();
    this.place.addEventListener("click", (event) => this.#click(event));
    this.place.addEventListener("keydown", (event) => this.#key(event));
    this.element = h(
      "section.card.beside",
      { "aria-label": "Terms" },
      h(".padded.stack.tight", this.search, this.kinds),
      this.place,
    );
  }

  /** Fetches the rows again. What was open stays open. */
  async reload() {
    const text = this.search.value.trim();
    this.kinds.hidden = Boolean(text);
    await this.place.load(async (signal) => {
      const rows = await (text ? this.#found(text, signal) : this.#level(null, 0, signal));
      if (!rows.length)
        return text ? nothing("No match", "No name, label or synonym has these words.") : nothing("None here");
      return h("ul.tree", { role: "tree", "aria-label": "Terms", "aria-multiselectable": this.ticked && "true" }, rows);
    });
    this.mark();
  }

  /** Selects a term, and opens the way to it unless it is in sight. With `anew`, the rows shown are not the tree's. */
  async reveal(term, anew = false) {
    this.#selected = term;
    const isInSight = !anew && this.#items().some((item) => this.#term(item)?.name === term?.name);
    if (term?.tree && !this.search.value.trim() && !isInSight) {
      this.#kind = this.kinds.choose(term.tree);
      this.way = [...term.path, term];
      for (const above of term.path) this.#open.add(above.name);
      await this.reload();
    } else if (anew || !this.place.firstChild) await this.reload();
    this.mark();
    requestAnimationFrame(() => {
      const row = this.place.querySelector("[aria-selected=true] > .twig");
      const list = this.place.firstChild;
      const offset = row ? row.offsetTop - list.scrollTop : 0;
      if (offset < 0 || offset > list.clientHeight - 28) list.scrollTop = row.offsetTop - list.clientHeight / 2;
    });
  }

  /** Shows which rows are selected or ticked, and leaves one of them in the order of the Tab key. */
  mark() {
    const items = this.#items();
    for (const item of items.filter((each) => this.#term(each))) {
      const { name } = this.#term(item);
      if (this.ticked) item.ariaChecked = item.querySelector("input").checked = this.ticked.has(name);
      else item.ariaSelected = name === this.#selected?.name;
      if (this.empty.has(name) && !item.firstChild.querySelector(".badge"))
        item.firstChild.append(badge("empty", "bad"));
    }
    const focused = items.find((item) => item === document.activeElement);
    const entry = focused ?? items.find((item) => item.ariaSelected === "true") ?? items[0];
    for (const item of items) item.tabIndex = item === entry ? 0 : -1;
  }

  #items = () => [...this.place.querySelectorAll("[role=treeitem]")];
  #term = (item) => this.#rows.get(item).term;

  #showKind(kind) {
    this.#kind = kind;
    this.reload();
  }

  async #found(text, signal) {
    const asked = { text, limit: 50, also: this.others };
    const { terms, more } = await browse("search", this.operand, asked, { signal, label: "Searching" });
    const advice = more && h("li.soft.small.padded", { role: "none" }, "There are more. Type more to narrow them.");
    return [...terms.map((term) => this.#row(term, true)), ...(advice ? [advice] : [])];
  }

  /** A term that is in several places opens by itself in only one, or a lattice would unfold into all its paths. */
  async #level(parent, offset, signal, reopened = new Set()) {
    const page = await (this.#kind === "individual"
      ? browse("individuals", this.operand, { offset, limit: ROWS }, { signal })
      : browse("tree", this.operand, { kind: this.#kind, parent, offset, limit: ROWS }, { signal }));
    const left = page.total - offset - page.terms.length;
    // The way to the selection is shown even where it is past the first page.
    const at = parent === null ? 0 : (this.way?.findIndex((term) => term.name === parent) ?? -1) + 1 || -1;
    const next = this.way?.at(-1).tree === this.#kind && this.way[at];
    const pinned = left > 0 && !offset && next && !page.terms.some((term) => term.name === next.name);
    const terms = pinned ? [next, ...page.terms] : page.terms;
    const branches = terms.filter((term) => term.children);
    if (!parent && !offset && branches.length <= 2)
      branches.forEach(({ name }) => this.#closed.has(name) || this.#open.add(name));
    const isOffered = ({ kind }) => !OTHERS.includes(kind) || this.others.includes(kind);
    const rows = terms.filter(isOffered).map((term) => this.#row(term));
    const again = rows.filter((row) => {
      const { name, children } = this.#term(row);
      return children && this.#open.has(name) && !reopened.has(name) && reopened.add(name);
    });
    await Promise.all(again.map((row) => this.#expand(row, signal, reopened)));
    return left > 0 ? [...rows, this.#moreRow(parent, offset + ROWS, left)] : rows;
  }

  #row(term, withName) {
    const box = this.ticked && h("input", { type: "checkbox", tabindex: -1, "aria-hidden": "true" });
    const name = term.title === term.label && term.name[0] !== "<" && term.name;
    const beside = withName ? (term.synonym ? `“${term.synonym}”` : name) : term.children && number(term.children);
    const line = h(
      ".twig",
      h("span.twisty"),
      box,
      kindDot(term),
      termName(term),
      rankBadge(term, true),
      beside ? h("span.soft.small", beside) : null,
    );
    const item = h(
      "li",
      { role: "treeitem", "data-name": term.name, "aria-label": term.title ?? term.label ?? term.name },
      line,
    );
    if (term.children) item.ariaExpanded = false;
    this.#rows.set(item, { term });
    return item;
  }

  #moreRow(parent, offset, left) {
    const item = h("li", { role: "treeitem" }, h(".twig.soft", h("span.twisty"), `Show more (${number(left)})`));
    const more = async () => {
      this.#rows.set(item, {});
      const rows = await this.#level(parent, offset).catch((error) => [note(error.message, "bad")]);
      item.replaceWith(...rows);
      this.#focus(rows[0]);
    };
    this.#rows.set(item, { more });
    return item;
  }

  async #expand(item, signal, reopened) {
    const { name } = this.#term(item);
    const group = item.appendChild(h("ul", { role: "group" }));
    this.#open.add(name);
    item.ariaExpanded = true;
    fill(group, await this.#level(name, 0, signal, reopened).catch((error) => note(error.message, "bad")));
  }

  async #toggle(item) {
    if (item.ariaExpanded === "false") await this.#expand(item);
    else if (item.ariaExpanded === "true") {
      this.#open.delete(this.#term(item).name);
      this.#closed.add(this.#term(item).name);
      item.ariaExpanded = false;
      item.lastChild.remove();
    }
    this.mark();
  }

  #activate(item) {
    const { term, more } = this.#rows.get(item);
    if (!term) return more?.();
    if (!this.ticked) return this.onselect(term);
    if (!this.ticked.delete(term.name)) this.ticked.add(term.name);
    this.mark();
    this.ontick(term);
  }

  #focus(item) {
    if (!item) return;
    item.tabIndex = 0;
    item.focus({ preventScroll: true });
    item.firstChild.scrollIntoView?.({ block: "nearest" });
    this.mark();
  }

  #click(event) {
    const item = event.target.closest(".twig")?.parentElement;
    if (!item) return;
    this.#focus(item);
    if (event.target.matches(".twisty") && item.ariaExpanded) return this.#toggle(item);
    if (!this.ticked && item.ariaExpanded === "false") this.#toggle(item);
    this.#activate(item);
  }

  #key(event) {
    const items = this.#items();
    const item = event.target.closest("[role=treeitem]");
    const at = items.indexOf(item);
    const action = {
      ArrowDown: () => this.#focus(items[at + 1]),
      ArrowUp: () => (at ? this.#focus(items[at - 1]) : this.search.focus()),
      ArrowRight: () => (item.ariaExpanded === "true" ? this.#focus(items[at + 1]) : this.#toggle(item)),
      ArrowLeft: () =>
        item.ariaExpanded === "true" ? this.#toggle(item) : this.#focus(item.parentElement.closest("li")),
      Home: () => this.#focus(items[0]),
      End: () => this.#focus(items.at(-1)),
      Enter: () => this.#activate(item),
      " ": () => this.#activate(item),
    }[event.key];
    if (!item || !action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  async #leaveSearch(event) {
    if (event.key !== "ArrowDown" && event.key !== "Enter") return;
    event.preventDefault();
    const text = this.search.value.trim();
    if (text) {
      this.searchSoon.cancel();
      await this.reload();
    }
    // Until a later load has ended, the rows are those of an earlier text.
    const [first] = this.place.ariaBusy || text !== this.search.value.trim() ? [] : this.#items();
    if (event.key === "ArrowDown") this.#focus(first);
    else if (text && first) this.#activate(first);
  }
}
