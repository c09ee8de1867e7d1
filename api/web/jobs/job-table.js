// Jobs as the rows of a table. Those that need attention look different.

import { address } from "../lib/address.js";
import { actions, element, hint, table } from "../lib/dom.js";
import { moment, nameOf, outcome } from "../lib/words.js";
import { attentionBadges, badge, isUnfinished, jobBadge, jobButtons, progressBar, urgencyOf } from "./job-parts.js";
import { errorWords } from "./start-faults.js";

export const titleCell = (path, name, created) => [
  element("a", { href: address(path), id: path }, name),
  created && hint(moment(created)),
];

/** Leftovers have a badge of their own. */
const planWords = ({ summary, containers }) => outcome({ ...summary, items_left: 0, filler_left: 0 }, containers);

/** In a batch, all were submitted together, so `showsTimes` is false. */
export function jobTable(jobs, refresh, showsTimes) {
  const node = table(["Job", "Status", "Plan", "Actions"], jobs.map((job) => [
    titleCell(`/jobs/${job.id}`, nameOf("Job", job), showsTimes && job.created_at),
    [
      actions(jobBadge(job), job.replaces && badge("revision"), attentionBadges(job),
        job.replaced_by && element("a", { href: address(`/jobs/${job.replaced_by}`) }, "Newer plan")),
      job.status === "running" && progressBar(job.progress.done, job.progress.total),
    ],
    job.summary ? planWords(job) : job.error ? errorWords(job.error) : `None${isUnfinished(job) ? " yet" : ""}`,
    actions(jobButtons(job, refresh)),
  ]));
  node.classList.add("jobs");
  node.querySelectorAll("tbody tr").forEach((row, index) => {
    row.dataset.urgency = urgencyOf(jobs[index]);
  });
  return node;
}
