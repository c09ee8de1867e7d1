// What lists and pages alike show of a job or a batch.

import { download, post } from "../lib/api.js";
import { element } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { count, number, shortfallOf } from "../lib/words.js";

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

const WARNINGS = {
  time_limit: "cut short",
  unfinished: "search unfinished",
  task_failed: "a task failed",
  group_too_large: "a group is too large",
};

/** How much a job needs a planner: 3 if it failed, 2 if it left boxes, 1 for a warning, else 0. */
export function urgencyOf({ status, summary, attention, replaced_by }) {
  if (replaced_by) return 0;
  if (status === "failed") return 3;
  if (!attention) return 0;
  return shortfallOf(summary) > 0 ? 2 : 1;
}

/** Why a job needs attention. */
export function attentionBadges({ attention, summary, warnings }) {
  const left = shortfallOf(summary);
  return attention && [
    left > 0 && element("span", { className: "reason bad" }, `${count(left, "box", "boxes")} left behind`),
    warnings.map((code) => element("span", { className: "reason wary" }, WARNINGS[code] ?? code.replaceAll("_", " "))),
  ];
}

export const progressBar = (done, total) =>
  element("progress", { ariaLabel: "Progress", ...(total > 0 && { max: total, value: done }) });

export function batchProgress({ counts, total, done, attention }) {
  const parts = Object.entries(counts).filter(([, amount]) => amount > 0);
  return [
    !done && progressBar(total - counts.queued - counts.running, total),
    parts.map(([status, amount]) => `${number(amount)} ${status}`).join(", "),
    attention > 0 && [" ", element("span", { className: "reason bad" }, `${number(attention)} ${attention === 1 ? "needs" : "need"} attention`)],
  ];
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
