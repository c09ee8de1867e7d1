// Jobs as the rows of a table. Those that need review look different.

import { address } from "../lib/address.js";
import { actions, element, hint, table } from "../lib/dom.js";
import { moment, nameOf, outcome } from "../lib/words.js";
import { acceptButton, concernBadges, urgencyOf } from "./acceptance.js";
import { deleteButton, startWords } from "./batch-parts.js";
import { badge, deletionQuestion, isUnfinished, jobButtons, progressBar } from "./job-parts.js";
import { errorWords } from "./start-faults.js";

export const titleCell = (path, name, created) => [
  element("a", { href: address(path), id: path }, name),
  created && hint(moment(created)),
];

function planWords(job) {
  const { summary, containers, status, error } = job;
  if (!summary) return error ? errorWords(error) : startWords(job) || `None${isUnfinished(job) ? " yet" : ""}`;
  // Leftovers have a badge of their own.
  const words = outcome({ ...summary, items_left: 0, filler_left: 0 }, containers);
  return status === "succeeded" ? words : `Best so far: ${words}`;
}

/**
 * Draws a list of jobs again and again. A job that is accepted here keeps its row, even if the list's filter
 * or order would move it: it can be undone there, and a second click accepts no other job.
 * In a batch, all were submitted together, so `showsTimes` is false.
 */
export function jobTable(refresh, showsTimes) {
  const accepted = new Map();

  function rowOf(job, index) {
    function changed(answer) {
      if (answer?.accepted_at) accepted.set(job.id, { job: answer, index });
      else accepted.delete(job.id);
      return refresh();
    }

    return [
      titleCell(`/jobs/${job.id}`, nameOf("Job", job), showsTimes && job.created_at),
      [
        actions(badge(job.replaced_by ? "replaced" : job.status, job.concerns.length > 0), job.replaces && badge("revision"),
          job.accepted_at && !job.replaced_by && badge("accepted"), concernBadges(job),
          job.replaced_by && element("a", { href: address(`/jobs/${job.replaced_by}`) }, "Newer plan")),
        job.status === "running" && progressBar(job.progress.done, job.progress.total),
      ],
      planWords(job),
      acceptButton(job, changed),
      actions(jobButtons(job, changed), deleteButton(`/v1/jobs/${job.id}`, deletionQuestion(job), changed)),
    ];
  }

  return {
    /** `jobs`, with those that were accepted here back in their rows. */
    withAccepted(jobs) {
      const listed = jobs.filter(({ id }) => !accepted.has(id));
      for (const { job, index } of [...accepted.values()].sort((one, other) => one.index - other.index)) {
        listed.splice(index, 0, jobs.find(({ id }) => id === job.id) ?? job);
      }
      return listed;
    },
    forgetAccepted: () => accepted.clear(),
    draw(jobs) {
      const node = table(["Job", "Status", "Plan", "Review", "Actions"], jobs.map(rowOf));
      node.classList.add("jobs", "stacked");
      node.querySelectorAll("tbody tr").forEach((row, index) => {
        row.dataset.urgency = urgencyOf(jobs[index]);
      });
      return node;
    },
  };
}
