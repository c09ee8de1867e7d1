// One job: its state, its plan, and what can be done next.

import { offerComparison } from "../jobs/comparison-dialog.js";
import { showIterations } from "../jobs/iteration-chart.js";
import { badge, isUnfinished, jobButtons, progressBar } from "../jobs/job-parts.js";
import { moreBoxes } from "../jobs/more-boxes.js";
import { planShower } from "../jobs/plan.js";
import { replanLink, replans } from "../jobs/replans.js";
import { address } from "../lib/address.js";
import { get } from "../lib/api.js";
import { actions, button, element, empty, fill, heading, hint, notice, refill } from "../lib/dom.js";
import { actionButton, follow } from "../lib/live.js";
import { containerWords, moment, nameOf, number, outcome } from "../lib/words.js";

function waiting({ not_before }) {
  const isLater = not_before && new Date(not_before) > new Date();
  return isLater ? `Waiting until ${moment(not_before)}.` : "Waiting for a free worker.";
}

function searching({ progress: { done, total }, summary, containers }) {
  const tries = total ? `${number(done)} of ${number(total)} iterations done.` : "Starting.";
  return [progressBar(done, total), tries, summary && ` Best so far: ${outcome(summary, containers)}.`];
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

/** Flower's list takes a search only through its filters, which it joins as `name:VALUE`. */
function flowerLink({ flower_url }, job) {
  const href = `${flower_url?.replace(/\/$/, "")}/tasks?name=${encodeURIComponent(`loadplan args:${job.id}`)}`;
  return flower_url && [" · ", element("a", { href, target: "_blank", rel: "noreferrer", id: "tasks" }, "Its tasks in Flower")];
}

function tooFewContainers(request, id) {
  const offered = Object.fromEntries(request.containers.filter(({ quantity }) => quantity).map((each) => [each.id, each.quantity]));
  const link = element("a", { href: address(`/?from=${id}&unlimited`) }, "Plan again with as many as needed");
  return notice("wary", `Boxes are left behind, and only ${containerWords(0, offered)} could be used. `, link, ".");
}

async function compare(path) {
  const [request, { presets }] = await Promise.all([get(`${path}/request`), get("/v1/presets")]);
  offerComparison(request, presets);
}

export async function showJob(main, id, server) {
  const path = `/v1/jobs/${id}`;
  const head = element("header", { className: "job-head" });
  const status = element("div", { role: "status" });
  const plan = element("div", { id: "plan" });
  const iterations = element("div", { id: "iterations" });
  const [advice, more] = [element("div"), element("div")];
  const showPlan = planShower(plan, path);
  let drawing = Promise.resolve();
  let showsInterim = false;
  let name;

  function showResults() {
    async function show() {
      const { more_containers_help } = await showPlan(name);
      const [request, stored] = await Promise.all([get(`${path}/request`), get(`${path}/plan`)]);
      fill(advice, !showsInterim && more_containers_help && tooFewContainers(request, id));
      fill(more, !showsInterim && moreBoxes(request, stored));
      await showIterations(iterations, path, stored);
    }
    drawing = drawing.then(show, show);
    return drawing;
  }

  function showInterim() {
    showsInterim = true;
    return showResults();
  }

  async function draw(job) {
    const isEarly = isUnfinished(job);
    name = nameOf("Job", job);
    const batch = job.batch && [" in ", element("a", { href: address(`/batches/${job.batch}`) }, "a batch")];
    refill(
      head,
      element("div", {}, heading(name),
        hint(badge(job.status, job.attention), ` Submitted ${moment(job.created_at)}`, batch, flowerLink(server, job),
          replans().has(job.id) && [" · ", replanLink(replans().get(job.id))])),
      actions(
        button("Change and plan again", () => location.assign(address(`/?from=${job.id}`)), { id: "change" }),
        actionButton("Compare containers", () => compare(path), { id: "compare" }),
        !isEarly && job.summary && actionButton("Print", () => drawing.then(() => print()), { id: "print" }),
        isEarly && job.summary && actionButton("Show the best so far", showInterim, { id: "interim" }),
        jobButtons(job, () => refresh()),
      ),
    );
    fill(status, state(job));
    if (!head.isConnected) fill(main, head, status, advice, plan, more, iterations);
    if (!isEarly) showsInterim = false;
    if (!isEarly && job.summary) await showResults();
    else if (!showsInterim) {
      fill(plan, empty(isEarly ? "The plan will appear here." : "There is no plan."));
      fill(advice);
      fill(more);
      fill(iterations);
    }
  }

  const refresh = await follow({ read: () => get(path), draw, isBusy: isUnfinished });
}
