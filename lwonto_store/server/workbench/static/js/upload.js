// The drop zone, and a form for each dropped file. A file that is refused stays, with the server's message.

import { link } from "./address.js";
import { json } from "./api.js";
import { button, field, h, input, number, warnings } from "./dom.js";
import { form, slot } from "./feedback.js";
import { announce, isNamed } from "./saving.js";
import { READING } from "./wording.js";

// A form carries the file's name, which helps to tell the syntax, but is slow to read when large.
const LARGEST_IN_A_FORM = 4 << 20;

/** Files may be dropped anywhere on `page`. `known()` gives the stored graphs. */
export function uploads(page, known, onstored) {
  const pending = h(".slot.stack");
  const add = (files) => {
    const forms = [...files].map((file) => fileForm(file, known, onstored));
    pending.append(...forms);
    forms[0]?.querySelector("input").focus();
  };
  const picker = h("input", { type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", () => {
    add(picker.files);
    picker.value = "";
  });
  page.addEventListener("dragover", () => page.classList.add("dragging"));
  page.addEventListener("dragleave", () => page.classList.remove("dragging"));
  page.addEventListener("drop", (event) => {
    page.classList.remove("dragging");
    add(event.dataTransfer.files);
  });
  const syntaxes =
    "Turtle, RDF/XML, JSON-LD, N-Triples, OWL/XML, functional, Manchester, OBO or OBO Graphs JSON, also gzipped";
  const choose = button(".primary", "Choose files", () => picker.click());
  return [
    h(".drop.row", h(".grow.title", h("h2", "Drop ontology files here"), h("p.soft.small", syntaxes)), choose, picker),
    pending,
  ];
}

function fileForm(file, known, onstored) {
  const word = file.name.replace(/(\.[^.]+)?(\.gz)?$/i, "").replace(/[^\p{L}\p{N}._-]+/gu, "-");
  const name = input({ value: word, required: true, oninput: () => describe() });
  const [tag, message] = [input({ placeholder: "optional", size: 10 }), input({ placeholder: "optional" })];
  const reading = readingForm();
  const [errors, submit] = [slot(), h("button.primary")];
  const exists = () => known().some((row) => isNamed(row, name.value.trim()));
  const describe = () => (submit.textContent = exists() ? "Store as next revision" : "Store");
  describe();

  async function send() {
    const graph = name.value.trim();
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error(`${file.name} is a folder, or has changed since it was chosen. Drop the file again.`);
      });
    const parts = new FormData();
    parts.append("file", new Blob([file]), file.name);
    const written = await json("PUT", "store", {
      query: { graph, tag: tag.value.trim(), message: message.value.trim(), ...reading.values() },
      body: file.size > LARGEST_IN_A_FORM ? new Blob([file]) : parts,
      headers: exists() ? {} : { "If-None-Match": "*" },
      writes: true,
      label: `Reading ${file.name}`,
    }).catch((error) => {
      reading.open ||= error.options?.some(({ option }) => Object.hasOwn(READING, option));
      throw error;
    });
    announce(graph, written);
    await onstored();
    element.replaceWith(receipt(graph, written));
  }

  const size = h("span.soft.small.grow", `${number(Math.ceil(file.size / 1024))} KB`);
  const grown = (label, control) => h(".grow", field(label, control));
  const element = form(
    ".card.padded.stack.tight",
    errors,
    send,
    h(".row", h("h2", file.name), size),
    h(
      ".row.ends",
      grown("Name", name),
      grown("Message", message),
      field("Tag", tag),
      submit,
      button("", "Cancel", () => element.remove()),
    ),
    reading,
    errors,
  );
  return element;
}

/** The options with which a file is read. It has `values()`. */
function readingForm() {
  const flags = ["lenient", "imports", "merge_graphs"].map((name) => h("input", { type: "checkbox", name }));
  const texts = ["input_graph", "base", "encoding"].map((name) => input({ name }));
  const element = h(
    "details",
    h("summary.soft.small", "More options"),
    h(
      ".row.options-form",
      flags.map((box) => h("label.tick.button.quiet", box, READING[box.name])),
    ),
    h(
      ".row.options-form",
      texts.map((text) => field(READING[text.name], text)),
    ),
  );
  const pairs = () => [
    ...flags.map((box) => [box.name, box.checked]),
    ...texts.map((text) => [text.name, text.value.trim()]),
  ];
  return Object.assign(element, { values: () => Object.fromEntries(pairs()) });
}

function receipt(graph, written) {
  const links = [
    h("a.button", { href: link("report", { graph }) }, "Reading report"),
    h("a.button.primary", { href: link("terms", { graph }) }, "Open"),
  ];
  const told = h(".grow", h("h2", `Stored ${graph}`), h("p.soft", written.report));
  const element = h(".card.padded.stack.tight", h(".row", told, links), warnings(written.warnings));
  queueMicrotask(() => links[1].focus({ preventScroll: true }));
  return element;
}
