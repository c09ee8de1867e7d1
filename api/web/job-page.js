// One job: its state, its plan and how the algorithms compared.

import { address } from "./address.js";
import { get } from "./api.js";
import { actions, element, empty, fill, heading, hint, notice, refill } from "./dom.js";
import { showIterations } from "./iteration-chart.js";
import { badge, isUnfinished, jobButtons, progressBar } from "./job-parts.js";
import { actionButton, follow } from "./live.js";
import { showPlan } from "./plan.js";
import { moment, nameOf, number, outcome } from "./words.js";

function waiting({ not_before }) {
  const isLater = not_before && new Date(not_before) > new Date();
  return isLater ? `Waiting until ${moment(not_before)}.` : "Waiting for a free worker.";
}

function searching({ progress: { done, total }, summary }) {
  const tries = total ? `${number(done)} of ${number(total)} iterations done.` : "Starting.";
  return [progressBar(done, total), tries, summary && ` Best so far: ${outcome(summary)}.`];
}

function state(job) {
  switch (job.status) {
    case "queued":
      return notice("", waiting(job), " You can leave this page and come back.");
    case "running":
      return notice("", searching(job));
    case "failed":
      return notice("bad", `The job failed: ${job.error}`);
    case "cancelled":
      return notice("wary", "The job was cancelled.", job.summary && " This is its best plan so far.");
    default:
      return null;
  }
}

export async function showJob(main, id) {
  const path = `/v1/jobs/${id}`;
  const head = element("header", { className: "job-head" });
  const status = element("div", { role: "status" });
  const plan = element("div", { id: "plan" });
  const iterations = element("div", { id: "iterations" });
  let drawing = Promise.resolve();
  let showsInterim = false;

  function showResults() {
    const both = () => showPlan(plan, path).then((drawn) => showIterations(iterations, path, drawn));
    drawing = drawing.then(both, both);
    return drawing;
  }

  function showInterim() {
    showsInterim = true;
    return showResults();
  }

  async function draw(job) {
    const isEarly = isUnfinished(job);
    const batch = job.batch && [" in ", element("a", { href: address(`/batches/${job.batch}`) }, "a batch")];
    refill(
      head,
      element("div", {}, heading(nameOf("Job", job)),
        hint(badge(job.status), ` Submitted ${moment(job.created_at)}`, batch)),
      actions(
        isEarly && job.summary && actionButton("Show the best so far", showInterim, { id: "interim" }),
        jobButtons(job, () => refresh()),
      ),
    );
    fill(status, state(job));
    if (!head.isConnected) fill(main, head, status, plan, iterations);
    if (!isEarly) showsInterim = false;
    if (!isEarly && job.summary) await showResults();
    else if (!showsInterim) {
      fill(plan, empty(isEarly ? "The plan will appear here." : "There is no plan."));
      fill(iterations);
    }
  }

  const refresh = await follow({ read: () => get(path), draw, isBusy: isUnfinished });
}
