// What the list of batches and a batch's page alike show of it, so that they cannot disagree.

import { address } from "../lib/address.js";
import { post, send } from "../lib/api.js";
import { element } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { count, moment, nameOf, number, outcome } from "../lib/words.js";
import { progressBar } from "./job-parts.js";

/** When a job or a batch that is scheduled will start. Nothing once that has passed, or it has ended. */
export const startWords = ({ not_before, done, finished_at }) =>
  not_before && !done && !finished_at && new Date(not_before) > new Date() && `Starts ${moment(not_before)}`;

export function batchState(batch) {
  const { id, counts, total, done, needs_review } = batch;
  const parts = Object.entries(counts).filter(([, amount]) => amount > 0).map(([status, amount]) => `${number(amount)} ${status}`);
  const start = startWords(batch);
  const toReview = { href: address(`/batches/${id}?show=review`), className: "reason bad" };
  return [
    !done && !start && progressBar(total - counts.queued - counts.running, total),
    parts.join(", ") || "No jobs",
    start && [" ", element("span", { className: "reason" }, start)],
    needs_review > 0 && [" ", element("a", toReview, `${count(needs_review, "needs", "need")} review`)],
  ];
}

/** The totals are of the jobs that succeeded, which they say if there are others. */
export function batchTotals({ totals, total, counts: { succeeded } }) {
  if (!succeeded) return "No finished plan";
  return outcome(totals) + (succeeded < total ? ` in the ${count(succeeded, "job")} that succeeded` : "");
}

/** A button that acts only if the user agrees to `question`. */
const askingButton = (text, id, question, act) => actionButton(text, () => confirm(question) && act(), { id });

export function cancelAllButton(batch, refresh) {
  const path = `/v1/batches/${batch.id}/cancel`;
  const open = count(batch.counts.queued + batch.counts.running, "unfinished job");
  const question = `Cancel the ${open} of “${nameOf("Batch", batch)}”? Plans found so far are kept, and Retry runs the rest again.`;
  return !batch.done && askingButton("Cancel all", path, question, () => post(path).then(() => refresh()));
}

/** For a job or a batch. One that somebody else has deleted meanwhile counts as done. */
export function deleteButton(path, question, onDeleted) {
  const remove = () => send(path, { method: "DELETE" }).catch((problem) => problem.status === 404 || Promise.reject(problem));
  return askingButton("Delete", `delete-${path}`, `${question} This cannot be undone.`, () => remove().then(() => onDeleted()));
}

export const deleteBatchButton = (batch, onDeleted) => deleteButton(
  `/v1/batches/${batch.id}`,
  `Delete “${nameOf("Batch", batch)}” and its ${count(batch.total, "job")}, with their plans and the crews' links?`,
  onDeleted,
);
