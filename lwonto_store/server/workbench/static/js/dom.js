// Builds elements. A string always becomes a text node, so nothing from an ontology is ever parsed as markup.

/** `h("a.button", {href, onclick}, "text", child)`. Attributes and children that are null or false are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (value == null || value === false) continue;
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else if (name === "value") element.value = value;
      else element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  const nodes = children.flat(Infinity).filter((child) => child != null && child !== false);
  // Putting the same child in again would take the focus from it.
  if (nodes.length !== 1 || element.childNodes.length !== 1 || nodes[0] !== element.firstChild)
    element.replaceChildren(...nodes);
  return element;
}

/** A double click acts once, also where its second half lands on a button that has taken the first one's place. */
export function button(look, text, act, more) {
  const onclick = (event) => event.detail < 2 && act(event);
  return h(`button${look}`, { type: "button", onclick, ...more }, text);
}

export const field = (label, control) => h("label.field", h("span", label), control);
export const badge = (text, tone, title) => h(tone ? `span.badge.${tone}` : "span.badge", { title }, text);
export const note = (text, tone) => h(tone ? `.note.${tone}` : ".note", { role: tone === "bad" && "alert" }, text);
export const nothing = (title, text, ...more) => h(".nothing", h("h2", title), text && h("p", text), more);
export const number = (value) => value.toLocaleString("en");
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;
export const capital = (text) => text[0].toUpperCase() + text.slice(1);
export const input = (more) => h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...more });

/** Of several warnings only the first is shown at once, so that they do not push a result out of sight. */
export function warnings(texts) {
  const [first, ...others] = new Set(texts);
  if (others.length < 2) return [first, ...others].filter(Boolean).map((text) => note(text, "warn"));
  const list = h(
    "ul.bounded.stack.tight",
    others.map((text) => h("li", text)),
  );
  return note([first, h("details", h("summary", counted(others.length, "more warning")), list)], "warn");
}

export function card(title, tools, ...content) {
  return h("section.card", { "aria-label": title }, h("header", h("h2", title), tools), content);
}

/** `choices` are pairs of a value and its text. */
export function select(choices, chosen, onchange, label) {
  const options = choices.map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  return h("select", { "aria-label": label, onchange: (event) => onchange?.(event.target.value) }, options);
}

/** Buttons of which one is pressed. `choose` presses one from outside. */
export function switcher(label, choices, chosen, onchange) {
  const buttons = choices.map(([value, text]) => button("", text, () => onchange(group.choose(value))));
  const group = h(".switch", { role: "group", "aria-label": label }, buttons);
  group.choose = (value) => {
    buttons.forEach((each, at) => each.setAttribute("aria-pressed", choices[at][0] === value));
    return value;
  };
  group.choose(chosen);
  return group;
}

export function time(iso) {
  const text = new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return h("time", { datetime: iso, title: iso }, text);
}

/** An IRI is a link only if it is one of the web. */
export function iriLink(iri, text = iri) {
  if (!/^https?:\/\//i.test(iri)) return h("span", { title: iri }, text);
  return h("a", { href: iri, title: iri, target: "_blank", rel: "noopener noreferrer" }, text);
}

/** The function has `cancel()`. */
export function debounced(run, milliseconds) {
  let timer;
  const cancel = () => clearTimeout(timer);
  const later = () => {
    cancel();
    timer = setTimeout(run, milliseconds);
  };
  return Object.assign(later, { cancel });
}
