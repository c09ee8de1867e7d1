// Asks for a key until the server knows it.

import { get, key } from "../lib/api.js";
import { element, fill, heading, hint, labelled, notice } from "../lib/dom.js";

const POSSIBLE_KEY = /^[!-~]+$/;
const UNKNOWN = "The server does not know this key.";

/** Keeps a key that works. Otherwise gives the reason. */
async function tryKey(secret) {
  if (!POSSIBLE_KEY.test(secret)) return UNKNOWN;
  key.set(secret);
  try {
    await get("/v1/presets");
    return null;
  } catch (problem) {
    key.forget();
    return problem.status === 401 ? UNKNOWN : problem.message;
  }
}

export async function askForKey(main) {
  if (key.get() && !(await tryKey(key.get()))) return;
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
      const refusal = await tryKey(input.value.trim());
      if (!refusal) return accept();
      fill(verdict, notice("bad", refusal));
      input.select();
    };
  });
}
