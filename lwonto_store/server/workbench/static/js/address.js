// The address of each view: `#/view?name=value`. All that a view shows follows from it.

export function link(view, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== "");
  const query = String(new URLSearchParams(given)).replace(/%3A|%40|%2F/g, decodeURIComponent);
  return `#/${view}${query && "?"}${query}`;
}

export function here() {
  const [, view, query] = /^#?\/?([^?]*)\??(.*)$/s.exec(location.hash);
  return { view, parameters: Object.fromEntries(new URLSearchParams(query)) };
}

export function go(view, parameters) {
  location.hash = link(view, parameters);
}

/** Records a change that the view has already made. With `step`, the back button undoes it. */
export function record(changes, step = false) {
  const { view, parameters } = here();
  const address = link(view, { ...parameters, ...changes });
  if (address !== location.hash) history[step ? "pushState" : "replaceState"](null, "", address);
}

/** Builds the present view again, as after a write. */
export function refresh() {
  dispatchEvent(new Event("refresh"));
}

export const termLink = (graph) => (term) => link("terms", { graph, term });
