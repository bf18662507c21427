// Starts the workbench, and shows the view that the address names.
//
// A view's module exports `open(parameters)`, which gives `{title, content, follow}`. The optional
// `follow(parameters)` moves the view to another address in place, and gives false if it cannot.

import { indicator, learnAccess } from "./access.js";
import { here } from "./address.js";
import { button, fill, h, note, nothing } from "./dom.js";
import { lasting } from "./memory.js";
import { learnVerbs } from "./forms/verbs.js";

const SECTIONS = ["operations", "alignments", "sparql"];
const VIEWS = ["terms", "constraints", "check", "history", "report", "edit", ...SECTIONS];
const main = document.querySelector("main");
let shown = null;
let turn = 0;

async function show(anew) {
  const { view, parameters } = here();
  if (!anew && shown?.view === view && shown.follow?.(parameters)) return;
  const mine = ++turn;
  const first = shown === null;
  shown = { view };
  main.inert = true;
  const opened = await open(view, parameters).catch((error) => failure(error.message));
  if (mine !== turn) return;
  shown = { view, ...opened };
  document.title = `${opened.title} · lwonto`;
  const section = SECTIONS.includes(view) ? view : "ontologies";
  for (const each of document.querySelectorAll("[data-section]")) {
    each.ariaCurrent = each.dataset.section === section ? "page" : null;
  }
  fill(main, opened.content).inert = false;
  if (!first) main.focus({ preventScroll: true });
  if (!anew) scrollTo(0, 0);
}

async function open(view, parameters) {
  if (view && !VIEWS.includes(view)) throw new Error(`The workbench has no view called “${view}”.`);
  const [module] = await Promise.all([import(`./views/${view || "ontologies"}.js`), learned]);
  return module.open(parameters);
}

function failure(message) {
  const ways = h(
    ".row",
    button("", "Try again", () => location.reload()),
    h("a.button", { href: "#/" }, "Ontologies"),
  );
  return {
    title: "Not shown",
    content: h(".page.slim", nothing("This cannot be shown", null, note(message, "bad"), ways)),
  };
}

function themeButton() {
  const root = document.documentElement;
  if (lasting.get("theme")) root.dataset.theme = lasting.get("theme");
  const toggle = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    lasting.set("theme", root.dataset.theme === system ? null : root.dataset.theme);
  };
  return button(".quiet", h("span.theme"), toggle, { "aria-label": "Light or dark", title: "Light or dark" });
}

const learned = Promise.all([learnAccess(), learnVerbs()]);
document.getElementById("tools").prepend(indicator);
document.getElementById("tools").append(themeButton());
document.getElementById("skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", () => show(false));
addEventListener("refresh", () => show(true));
addEventListener("keydown", (event) => {
  const search = main.querySelector("[type=search]");
  if (event.key === "/" && search && !event.target.closest("input, textarea, select, dialog")) {
    event.preventDefault();
    search.focus();
  }
});
// A file that misses the drop zone must not replace the page, and with it what was typed.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
show(false);
