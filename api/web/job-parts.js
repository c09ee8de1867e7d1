// What lists and pages alike show of a job or a batch.

import { download, post } from "./api.js";
import { element } from "./dom.js";
import { actionButton } from "./live.js";
import { number } from "./words.js";

const DOWNLOADS = { html: "Instructions", xlsx: "Excel", csv: "CSV" };

export const isUnfinished = ({ status }) => status === "queued" || status === "running";

const isRetryable = ({ status, warnings }) =>
  status === "failed" || status === "cancelled" || warnings.includes("task_failed");

export const badge = (status) => element("span", { className: `badge ${status}` }, status);

export const progressBar = (done, total) =>
  element("progress", { ariaLabel: "Progress", ...(total > 0 && { max: total, value: done }) });

export function batchProgress({ counts, total, done }) {
  const parts = Object.entries(counts).filter(([, amount]) => amount > 0);
  return [
    !done && progressBar(total - counts.queued - counts.running, total),
    parts.map(([status, amount]) => `${number(amount)} ${status}`).join(", "),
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
    job.summary && Object.entries(DOWNLOADS).map(downloadButton),
    isUnfinished(job) && command("Cancel", `${path}/cancel`, refresh),
    isRetryable(job) && command("Retry", `${path}/retry`, refresh),
  ];
}
