// Tells the user what is going on: progress, a success, an error beside its cause, and a question in a dialog.

import { button, card, fill, h, note } from "./dom.js";

const PATIENCE = 350;
const underWay = new Set();
let ticking;

/** Names the work at the top of the page, with its seconds, if it takes long. */
export async function withProgress(label, work) {
  const task = { label, since: Date.now() };
  underWay.add(task);
  ticking ??= setInterval(showProgress, 100);
  try {
    return await work;
  } finally {
    underWay.delete(task);
    showProgress();
  }
}

function showProgress() {
  const [task] = underWay;
  const element = document.getElementById("progress");
  const waited = task ? Date.now() - task.since : 0;
  element.hidden = waited < PATIENCE;
  if (!task) ticking = clearInterval(ticking);
  const text = task ? `${task.label}…${waited > 2000 ? ` ${Math.floor(waited / 1000)} s` : ""}` : "";
  if (element.textContent !== text) fill(element.firstChild ?? element.appendChild(h("span")), text);
}

export function toast(text) {
  const element = document.getElementById("toasts").appendChild(h("p", text));
  setTimeout(() => element.remove(), 4000);
}

/** As a toast, but it stays until it is closed. */
export function notice(title, content) {
  const element = card(
    title,
    button(".quiet.small.push", "Close", () => element.remove()),
    h(".padded.stack.tight", content),
  );
  document.getElementById("toasts").append(element);
}

/** A place whose content takes time. `load` shows what `make(signal)` gives or its error, unless a later load began. */
export function slot(look = "") {
  const element = h(`.slot${look}`);
  let latest;
  element.load = async (make) => {
    latest?.abort();
    const { signal } = (latest = new AbortController());
    element.setAttribute("aria-busy", "true");
    let content;
    try {
      content = await make(signal);
    } catch (error) {
      content = note(error.message, "bad");
    }
    if (!signal.aborted) fill(element, content).removeAttribute("aria-busy");
    return element;
  };
  return element;
}

/** A form that runs `submit` once at a time. Its error is shown in `errors`, and what was typed stays. */
export function form(look, errors, submit, ...content) {
  let running = false;
  const onsubmit = async (event) => {
    event.preventDefault();
    if (running) return;
    running = true;
    await errors.load(async () => void (await submit()));
    running = false;
  };
  // The second half of a double click must not confirm the dialog that the first half opened.
  const onclick = (event) => event.detail > 1 && event.target.matches("button") && event.preventDefault();
  return h(`form${look}`, { onsubmit, onclick }, content);
}

/** The browser asks before it closes or reloads a page on which one of these tests holds. */
export const unsaved = new Set();
addEventListener("beforeunload", (event) => [...unsaved].some((holds) => holds()) && event.preventDefault());

/** Gives what `submit` gives, or undefined if the user cancels. */
export function dialog(title, action, content, submit) {
  return new Promise((resolve) => {
    let result;
    const errors = slot();
    const finish = async () => {
      try {
        result = await submit();
      } catch (error) {
        if (element.open) throw error;
        notice(title, note(error.message, "bad")); // The user did not wait, but must learn that it failed.
      }
      element.close();
    };
    const buttons = h(
      ".row",
      button(".push", "Cancel", () => element.close()),
      h("button.primary", action),
    );
    const isOpen = () => element.open;
    const onclose = () => {
      unsaved.delete(isOpen);
      element.remove();
      resolve(result);
    };
    const body = form(".stack", errors, finish, h("h2", title), content, errors, buttons);
    const element = document.body.appendChild(h("dialog", { "aria-label": title, onclose }, body));
    element.addEventListener("input", () => unsaved.add(isOpen));
    element.showModal();
  });
}
