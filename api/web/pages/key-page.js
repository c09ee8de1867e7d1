// Asks for a key until the server knows it, and offers to forget it.

import { forgetWork } from "../editing/kept-work.js";
import { ask, key } from "../lib/api.js";
import { PATIENCE_MS } from "../lib/connection.js";
import { element, fill, heading, hint, labelled, notice } from "../lib/dom.js";
import { KEPT_WORDS, holdsAnothersWork, keyForgetter, takeOver } from "../lib/kept-data.js";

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

/** Keeps a key that works. Otherwise gives the reason. */
async function tryKey(secret) {
  if (!await isKnown(secret)) return UNKNOWN;
  const question = `This browser keeps work that was done under another key. Going on clears it: ${KEPT_WORDS}. Go on?`;
  if (holdsAnothersWork(secret) && !confirm(question)) return "Nothing was cleared. Enter the earlier key to get at that work.";
  takeOver(secret);
  return null;
}

export async function askForKey(main) {
  if (key.get() && !(await tryKey(key.get()))) return;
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
      const refusal = await tryKey(input.value.trim()).catch(({ message }) => message);
      if (!refusal) return accept();
      fill(verdict, notice("bad", refusal));
      input.select();
    };
  });
}

function stopSaving() {
  // It is not waited for, since in an outage it may never come.
  import("../jobs/draft.js").then(({ forgetDraft }) => forgetDraft(), () => {});
  forgetWork();
}

export function offerToForgetKey() {
  const forget = keyForgetter(stopSaving);
  const question = `Forget the key in every tab? That also clears what this browser keeps for you: ${KEPT_WORDS}. Your jobs and your library stay on the server.`;
  Object.assign(document.getElementById("forget-key"), { onclick: () => confirm(question) && forget(), hidden: false });
}
