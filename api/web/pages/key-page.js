// Asks for a key until the server knows it.

import { ask, key } from "../lib/api.js";
import { PATIENCE_MS } from "../lib/connection.js";
import { element, fill, heading, hint, labelled, notice } from "../lib/dom.js";

const POSSIBLE_KEY = /^[!-~]+$/;
const UNKNOWN = "The server does not know this key.";

/** Rejects in an outage, which says nothing about the key. */
async function isKnown(secret) {
  if (!POSSIBLE_KEY.test(secret)) return false;
  try {
    await ask("/v1/presets", { headers: { Authorization: `Bearer ${secret}` }, patience: PATIENCE_MS.sending });
    return true;
  } catch (problem) {
    if (problem.status !== 401) throw problem;
    return false;
  }
}

export async function askForKey(main) {
  if (key.get() && await isKnown(key.get())) return;
  key.forget();
  const input = element("input", { type: "password", required: true, autocomplete: "off" });
  const verdict = element("div", { role: "alert" });
  const form = element(
    "form",
    { className: "card narrow" },
    heading("Enter your key"),
    hint("Whoever runs this server gives out the keys. Yours is kept until you close this tab."),
    labelled("Key", input),
    verdict,
    element("button", { className: "primary" }, "Continue"),
  );
  fill(main, form);
  input.focus();
  await new Promise((accept) => {
    form.onsubmit = async (event) => {
      event.preventDefault();
      const secret = input.value.trim();
      const refusal = await isKnown(secret).then((known) => !known && UNKNOWN, ({ message }) => message);
      if (!refusal) return accept(key.set(secret));
      fill(verdict, notice("bad", refusal));
      input.select();
    };
  });
}
