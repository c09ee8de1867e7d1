// What lists and pages alike show of a job or a batch.

import { download, post } from "../lib/api.js";
import { element } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { nameOf } from "../lib/words.js";

const DOWNLOADS = { html: "Instructions", xlsx: "Excel", csv: "CSV" };

export const isUnfinished = ({ status }) => status === "queued" || status === "running";

export const isRetryable = ({ status, warnings, replaced_by }) =>
  !replaced_by && (status === "failed" || status === "cancelled" || warnings.includes("task_failed"));

/** With `isFlawed`, a job that succeeded is not green. */
export const badge = (status, isFlawed = false) =>
  element("span", { className: `badge ${isFlawed && status === "succeeded" ? "" : status}` }, status);

export const jobBadge = ({ status, needs_review, replaced_by }) => badge(replaced_by ? "replaced" : status, needs_review);

/** A file of a plan that was replaced, or that has replaced nothing, would pass for the one to load. */
const hasFiles = ({ summary, status, replaces, replaced_by }) => summary && !replaced_by && (!replaces || status === "succeeded");

export const progressBar = (done, total) =>
  element("progress", { ariaLabel: "Progress", ...(total > 0 && { max: total, value: done }) });

export function deletionQuestion(job) {
  const isCurrentRevision = job.replaces && !job.replaced_by && job.status === "succeeded";
  return [
    `Delete “${nameOf("Job", job)}”${job.summary ? " and its plan" : ""}?`,
    isUnfinished(job) && "It stops at once.",
    isCurrentRevision && "The plan before it becomes the one to load, on the crew's phones too.",
  ].filter(Boolean).join(" ");
}

/** A button that posts to `path`, then refreshes the page. */
export const command = (text, path, refresh) =>
  actionButton(text, () => post(path).then(refresh), { id: path });

export function jobButtons(job, refresh) {
  const path = `/v1/jobs/${job.id}`;
  const downloadButton = ([extension, text]) => {
    const file = `${path}/plan.${extension}`;
    return actionButton(`↓ ${text}`, () => download(file), { id: file, ariaLabel: `Download ${text}` });
  };
  return [
    hasFiles(job) && Object.entries(DOWNLOADS).map(downloadButton),
    isUnfinished(job) && command("Cancel", `${path}/cancel`, refresh),
    isRetryable(job) && command("Retry", `${path}/retry`, refresh),
  ];
}
