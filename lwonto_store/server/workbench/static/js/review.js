// The review of one alignment: its cells, the user's decisions, and the cells that clash under those.
// The browser keeps the decisions, and the text of an uploaded file, for each pair of graphs and each alignment.

import { atRevision, browse } from "./api.js";
import { unsaved } from "./feedback.js";
import { lasting, thisTab } from "./memory.js";

const atRisk = new Set();
unsaved.add(() => atRisk.size > 0);

/** This tab's own value comes first, so that another tab on the same alignment changes nothing here. */
const recalled = (key, otherwise) => thisTab.get(key) ?? lasting.get(key, otherwise);

/** Only the last file is kept, since one may fill much of the storage. */
export function keepFile(file) {
  for (const place of [thisTab, lasting]) {
    place.set("alignment", null); // If the new one does not fit, a reload must not show an earlier one of its name.
    place.set("alignment", file);
  }
}

export const fileNamed = (name) => (recalled("alignment")?.name === name ? recalled("alignment") : null);

export class Review {
  cells = [];
  terms = {};
  clashes = new Map();

  /**
   * `map` is a graph's name, a file as `{name, text}`, or null for the cells that the matcher proposes.
   * Each graph is read at its revision in `rows`, so that a later write adds no unseen cell to what is saved.
   */
  constructor(operands, map, rows) {
    const pinned = (name) => {
      const revision = rows.find((row) => row.name === name)?.revision;
      return revision ? atRevision(name, revision) : name;
    };
    this.operands = operands;
    this.source = { operands: operands.map(pinned), map: pinned(map) };
    this.key = `review:${JSON.stringify([operands, map?.name ?? map])}`;
    this.decisions = recalled(this.key, {});
  }

  async load(signal) {
    const label = this.source.map ? "Reading the alignment" : "Matching";
    const { cells, terms } = await browse("cells", null, this.source, { signal, label });
    Object.assign(this, { cells, terms });
  }

  /** `decision` is "accepted", "rejected", or null for none. */
  decide(keys, decision) {
    const decided = (before) => {
      const all = { ...before, ...Object.fromEntries(keys.map((key) => [key, decision])) };
      return Object.fromEntries(Object.entries(all).filter(([, each]) => each));
    };
    this.decisions = decided(this.decisions);
    // What outlasts the tabs has the decisions of them all.
    const places = [thisTab.set(this.key, this.decisions), lasting.set(this.key, decided(lasting.get(this.key, {})))];
    atRisk[places.includes(false) ? "add" : "delete"](this.key);
  }

  /** Finds the clashes again. Gives the answer, with the layer's standing and the warnings. */
  async check(options, signal) {
    const keys = (decision) => Object.keys(this.decisions).filter((key) => this.decisions[key] === decision);
    const asked = { ...this.source, ...options, accepted: keys("accepted"), rejected: keys("rejected") };
    const found = await browse("clashes", null, asked, { signal, label: "Looking for clashes" });
    this.clashes = new Map(found.clashes.map((clash) => [clash.key, clash]));
    Object.assign(this.terms, found.terms);
    return found;
  }

  /** A cell with no decision stays unless it clashes. */
  keeps = ({ key }) => (this.decisions[key] ? this.decisions[key] === "accepted" : !this.clashes.has(key));

  /** The cells that stay now, as `{sssom, ntriples, warnings}`. */
  written() {
    const without = this.cells.filter((cell) => !this.keeps(cell)).map(({ key }) => key);
    return browse("reviewed", null, { ...this.source, without }, { label: "Writing the alignment" });
  }
}
