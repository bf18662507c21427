// What this server lets the user do: whether it is read-only, and the token that a write may need.

import { badge, button, field, fill, h, input } from "./dom.js";
import { dialog } from "./feedback.js";
import { thisTab } from "./memory.js";

/** The answer of /health. */
export const server = {};
export const indicator = h("span.slot");

/** Whether writes are offered. With a token that is yet to be given, they are. */
export const writable = () => !server.read_only && (server.may_write || server.needs_token);

export function credentials(token = thisTab.get("token")) {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

async function health(token) {
  return (await fetch("health", { headers: credentials(token) })).json();
}

export async function learnAccess() {
  Object.assign(server, await health());
  if (!writable()) fill(indicator, badge("Read-only", "warn", server.read_only_because));
  else if (!server.needs_token) fill(indicator);
  else if (server.may_write)
    fill(
      indicator,
      button(".quiet", "Forget token", () => keep(null)),
    );
  else fill(indicator, button("", "Enter token", askForToken));
}

async function keep(token) {
  thisTab.set("token", token);
  await learnAccess();
}

/** Gives true once the server has accepted a token. */
export function askForToken() {
  const token = input({ type: "password", required: true });
  const advice = h(
    "p.soft",
    "A write needs the value of LWONTO_TOKEN on the server. It is kept until this tab closes.",
  );
  return dialog("This server needs a token", "Continue", [advice, field("Token", token)], async () => {
    const given = token.value.trim();
    if (!/^[ -~]+$/.test(given) || !(await health(given)).may_write) throw new Error("The server refuses this token.");
    await keep(given);
    return true;
  });
}
