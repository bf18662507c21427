// The unsaved edits of one graph: steps, each a list of changes, on the revision where they began.
//
// Each tab has its own, which outlasts a reload. A copy outlasts the tab too, and other tabs offer to take that over.

import { atRevision, browse, json, matching, withNames } from "../api.js";
import { unsaved } from "../feedback.js";
import { lasting, thisTab } from "../memory.js";

const EMPTY = { id: null, steps: [], typed: [], message: "" };
const drafts = new Map();
unsaved.add(() => [...drafts.values()].some((draft) => draft.isAtRisk || draft.pending));
// A duplicate of this tab, or one that took its edits over, may have removed the copy that is to outlast it.
addEventListener("pagehide", () => drafts.forEach((draft) => countOf(draft) && draft.keep({})));

const sameField = (one, other) => one.term === other.term && one.field === other.field;
export const countOf = ({ steps, typed = [] }) => steps.length + typed.length;

/** Edits of a graph that was dropped are not for a new one of its name. */
const isFor = (kept, head) => Boolean(kept) && (kept.began ?? head.began) === head.began;

/** This tab's draft of a graph. `head` is the graph's row in /graphs. */
export function draftOf(head) {
  if (!isFor(drafts.get(head.name), head)) drafts.set(head.name, new Draft(head));
  const draft = drafts.get(head.name);
  return countOf(draft) || draft.pending ? draft : Object.assign(draft, { revision: head.revision, hash: head.hash });
}

class Draft {
  /** The steps that the server has yet to accept. */
  pending = 0;

  constructor(head) {
    const { name, began, revision, hash } = head;
    const kept = thisTab.get(`draft:${name}`);
    Object.assign(this, EMPTY, { name, began, revision, hash }, isFor(kept, head) && kept);
  }

  /** The edited graph, as any route takes it. */
  edited(steps = this.steps) {
    return { graph: this.revision ? atRevision(this.name, this.revision) : this.name, changes: steps.flat() };
  }

  ask(route, parameters, options) {
    return json("POST", `edits/${route}`, { json: { ...this.edited(), ...parameters }, ...options });
  }

  /** Takes the step only if the server can make it. Steps wait for each other, so they keep their order. */
  take(step) {
    this.pending++;
    const taken = (this.last ?? Promise.resolve()).then(async () => {
      const named = await Promise.all(step.map((change) => this.#named(change)));
      await browse("summary", this.edited([...this.steps, named]), {}, { label: "Applying the change" });
      const settles = (typed) => (change) =>
        change.action === "remove"
          ? change.term === typed.term
          : sameField(change, typed) && change.value === typed.value;
      this.keep({ steps: [...this.steps, named], typed: this.typed.filter((typed) => !step.some(settles(typed))) });
    });
    this.last = taken.catch(() => {}).then(() => this.pending--);
    return taken;
  }

  async #named(change) {
    const mayHoldLabels = ["add", "replace"].includes(change.action) && change.field !== "values";
    if (!mayHoldLabels || !change.value.includes(" ")) return change;
    return { ...change, value: await withNames(change.value, this.edited()) };
  }

  /** The change that is being typed in a field, and is no step yet. */
  typedIn(term, field) {
    return this.typed.find((change) => sameField(change, { term, field }));
  }

  /** Notes what a field holds. With a value of null, it holds nothing new. */
  type(change) {
    const others = this.typed.filter((other) => !sameField(other, change));
    this.keep({ typed: change.value === null ? others : [...others, change] });
  }

  /** Makes a step of each text that is being typed, and calls `onsettle` after each. */
  async settle() {
    await this.last;
    for (const change of this.typed) await this.take([change]).then(this.onsettle);
  }

  keep(changed) {
    Object.assign(this, changed);
    const { began, revision, hash, steps, typed, message } = this;
    const [key, before] = [`draft:${this.name}`, this.id];
    // A duplicated tab starts with the same id. So each state gets a new one, and neither overwrites the other's copy.
    this.id = countOf(this) ? Math.random().toString(36).slice(2) : null;
    const kept = this.id && {
      id: this.id,
      began,
      revision,
      hash,
      steps,
      typed,
      message,
      time: new Date().toISOString(),
    };
    const places = [thisTab.set(key, kept), !kept || lasting.set(`${key} ${this.id}`, kept)];
    this.isAtRisk = Boolean(kept) && places.includes(false);
    if (before) lasting.set(`${key} ${before}`, null);
    this.onchange?.();
  }

  /** The drafts of the same graph that other tabs have, or had when they were closed. Each has `forget()`. */
  others() {
    return lasting
      .keys()
      .filter((key) => key.split(" ")[0] === `draft:${this.name}` && key.split(" ")[1] !== this.id)
      .map((key) => ({ typed: [], ...lasting.get(key), forget: () => lasting.set(key, null) }))
      .filter((other) => other.steps && isFor(other, this));
  }

  takeOver({ revision, hash, steps, typed, forget }) {
    const base = !countOf(this) && { revision, hash };
    this.keep({ ...base, steps: [...this.steps, ...steps], typed: [...this.typed, ...typed] });
    forget();
  }

  discard() {
    this.keep({ steps: [], typed: [], message: "" });
  }

  async save() {
    await this.settle();
    const { steps } = this;
    const options = { headers: matching(this.hash), writes: true, label: "Saving" };
    const written = await this.ask("save", { graph: this.name, message: this.message.trim() || null }, options);
    await this.last;
    const later = this.steps.filter((step) => !steps.includes(step));
    this.keep({ steps: later, revision: written.revision, hash: written.hash, message: "" });
    return written;
  }
}
