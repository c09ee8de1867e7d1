// Asks the server about a file of several shipments, and submits it as a batch.

import { saveDraft } from "../jobs/draft.js";
import { newKey, post, Problem, send } from "../lib/api.js";

const NO_COLUMN = "(no column)";
const OFFERED = /^must name one of (.*), or a column's letter/;

/** A file's headers. The server lists them when it is asked for one that the file lacks. `formOf(entries)` gives the upload's form. */
export async function headersIn(formOf) {
  const refusal = await post("/v1/convert", formOf([["split_by", NO_COLUMN], ["algorithm", "laff"]])).catch((error) => error);
  const [, listed] = refusal.faults?.find(({ option }) => option === "split_by")?.message.match(OFFERED) ?? [];
  if (listed === undefined) throw refusal;
  // A very long header is cut short, and can then be named by its letter.
  return [...listed.matchAll(/"(?:[^"\\…]|\\.)*(["…])/g)].filter(([, end]) => end === '"').map(([header]) => JSON.parse(header));
}

/**
 * Gives the batch. Until the server has answered, the `draft` keeps the key of this submission,
 * so that another try, even after a reload, makes nothing twice.
 */
export async function submitShipments(form, draft) {
  draft.uploadKey ??= newKey();
  saveDraft(draft);
  try {
    const batch = await (await send("/v1/jobs/upload", { method: "POST", body: form, headers: { "Idempotency-Key": draft.uploadKey } })).json();
    delete draft.uploadKey;
    return batch;
  } catch (problem) {
    if (problem instanceof SyntaxError || problem.mayPass) {
      throw new Problem(0, "The server did not confirm the batch. Press the button again: no job is made twice.");
    }
    if (!problem.faults?.some(({ field }) => field === "Idempotency-Key")) throw problem;
    delete draft.uploadKey;
    throw new Problem(422, "Your last try did make a batch, which is under Jobs. The form has changed since. Press the button again only if you want a second batch.");
  }
}
