// The unsaved edits of one graph: steps, each a list of changes, on the revision where they began.
// The browser keeps them until they are saved or discarded, also over a reload.

import { browse, json, matching } from "./api.js";
import { lasting } from "./memory.js";

export class Draft {
  /** `head` is the graph's row in /graphs. */
  constructor(head) {
    this.name = head.name;
    Object.assign(this, lasting.get(`draft:${this.name}`, { revision: head.revision, hash: head.hash, steps: [] }));
  }

  /** The edited graph, as any route takes it. */
  edited(steps = this.steps) {
    return { graph: this.revision ? `${this.name}@${this.revision}` : this.name, changes: steps.flat() };
  }

  ask(route, parameters, options) {
    return json("POST", `edits/${route}`, { json: { ...this.edited(), ...parameters }, ...options });
  }

  /** Takes the step only if the server can make it. Steps wait for each other, so they keep their order. */
  take(step) {
    const taken = (this.last ?? Promise.resolve()).then(async () => {
      await browse("summary", this.edited([...this.steps, step]), {}, { label: "Applying the change" });
      this.keep([...this.steps, step]);
    });
    this.last = taken.catch(() => {});
    return taken;
  }

  keep(steps, { revision, hash } = this) {
    Object.assign(this, { steps, revision, hash });
    lasting.set(`draft:${this.name}`, steps.length ? { revision, hash, steps } : null);
  }

  async save(message) {
    await this.last;
    const { steps } = this;
    const options = { headers: matching(this.hash), writes: true, label: "Saving" };
    const written = await this.ask("save", { graph: this.name, message }, options);
    await this.last;
    this.keep(
      this.steps.filter((step) => !steps.includes(step)),
      written,
    );
    return written;
  }
}
