// Jobs as the rows of a table. Those that need attention look different.

import { address } from "../lib/address.js";
import { actions, element, hint, table } from "../lib/dom.js";
import { moment, nameOf, outcome } from "../lib/words.js";
import { attentionBadges, badge, isUnfinished, jobButtons, progressBar, urgencyOf } from "./job-parts.js";
import { replanLink, replans } from "./replans.js";

export const titleCell = (path, name, created) => [
  element("a", { href: address(path), id: path }, name),
  created && hint(moment(created)),
];

/** Leftovers have a badge of their own. */
const planWords = ({ summary, containers }) => outcome({ ...summary, items_left: 0, filler_left: 0 }, containers);

/** In a batch, all were submitted together, so `showsTimes` is false. */
export function jobTable(jobs, refresh, showsTimes) {
  const newer = replans();
  const node = table(["Job", "Status", "Plan", "Actions"], jobs.map((job) => [
    titleCell(`/jobs/${job.id}`, nameOf("Job", job), showsTimes && job.created_at),
    [
      actions(badge(job.status, job.attention), attentionBadges(job), replanLink(newer.get(job.id))),
      job.status === "running" && progressBar(job.progress.done, job.progress.total),
    ],
    job.summary ? planWords(job) : job.error ?? `None${isUnfinished(job) ? " yet" : ""}`,
    actions(jobButtons(job, refresh)),
  ]));
  node.classList.add("jobs");
  node.querySelectorAll("tbody tr").forEach((row, index) => {
    row.dataset.urgency = urgencyOf(jobs[index]);
  });
  return node;
}
