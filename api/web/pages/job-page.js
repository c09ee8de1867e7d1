// One job: its state, its plan, and what can be done next.

import { acceptanceNotice } from "../jobs/acceptance.js";
import { changesCard } from "../jobs/changes-card.js";
import { offerComparison } from "../jobs/comparison-dialog.js";
import { dockOf } from "../jobs/dock.js";
import { historyCard, standing } from "../jobs/history.js";
import { showIterations } from "../jobs/iteration-chart.js";
import { deletionQuestion, isUnfinished, jobBadge, jobButtons, progressBar } from "../jobs/job-parts.js";
import { changeWords } from "../jobs/loading-words.js";
import { moreBoxes } from "../jobs/more-boxes.js";
import { planShower } from "../jobs/plan.js";
import { errorWords } from "../jobs/start-faults.js";
import { address } from "../lib/address.js";
import { get, send } from "../lib/api.js";
import { actions, button, element, empty, fill, heading, hint, notice, refill } from "../lib/dom.js";
import { actionButton, follow, leaveFor } from "../lib/live.js";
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
      return notice("bad", `The job failed: ${errorWords(job.error ?? "")}`);
    case "cancelled":
      return notice("wary", "The job was cancelled.", job.summary && " This is its best plan so far.");
    default:
      return null;
  }
}

/** Flower's list takes a search only through its filters, which it joins as `name:VALUE`. */
function flowerLink({ flower_url }, job) {
  const href = `${flower_url?.replace(/\/$/, "")}/tasks?name=${encodeURIComponent(`loadplan args:${job.id}`)}`;
  return flower_url && job.progress.total > 0 && [" · ", element("a", { href, target: "_blank", rel: "noreferrer", id: "tasks" }, "Its tasks in Flower")];
}

function tooFewContainers(request, id) {
  const offered = Object.fromEntries(request.containers.filter(({ quantity }) => quantity).map((each) => [each.id, each.quantity]));
  const link = element("a", { href: address(`/?from=${id}&unlimited`) }, "Plan again with as many as needed");
  return notice("wary", `Boxes are left behind, and only ${containerWords(0, offered)} could be used. `, link, ".");
}

/** A revision's stored request holds the plan that it began from, which is out of date. */
const readRequest = async (path) => ({ ...await get(`${path}/request`), start: undefined });

async function compare(path) {
  const [request, { presets }] = await Promise.all([readRequest(path), get("/v1/presets")]);
  offerComparison(request, presets);
}

/** Asks first. Then goes on to the job's other revisions, its batch, or the list. */
async function remove(job, history) {
  const others = history.revisions.filter(({ id }) => id !== job.id);
  if (!confirm(`${deletionQuestion(job)} This cannot be undone.`)) return;
  await send(`/v1/jobs/${job.id}`, { method: "DELETE" });
  const next = others.find(({ id }) => id === history.current) ?? others.find(({ id }) => id === job.replaces) ?? others[0];
  await leaveFor(address(next ? `/jobs/${next.id}` : job.batch ? `/batches/${job.batch}` : "/jobs"));
}

export async function showJob(main, id, server) {
  const path = `/v1/jobs/${id}`;
  const head = element("header", { className: "job-head" });
  const status = element("div", { role: "status" });
  const plan = element("div", { id: "plan" });
  const iterations = element("div", { id: "iterations" });
  const [advice, changed, revisions, more] = [element("div"), element("div"), element("div"), element("div")];
  const shower = planShower(plan, path, printExtras);
  const dock = dockOf(path, shower.markOnBoard);
  let drawing = Promise.resolve();
  let showsInterim = false;
  let job, history, drawn, changes, earlier;

  const isCurrent = () => job.id === history.current;

  function printExtras() {
    if (!isCurrent()) {
      const stamp = job.replaced_by ? "Replaced" : "Not current";
      return { stamp, notes: ["This is not the current plan. Do not load it: ask the planner for the current one."] };
    }
    const { notes, qr, onBoard } = dock.forPrint();
    const change = changes ? [`This plan of ${moment(job.finished_at)} replaces an earlier one. ${changeWords(changes).join(" ")}`] : [];
    return { notes: [...change, ...notes], qr, earlier, onBoard };
  }

  /** With the presentation of the plan before, only what differs from that is printed. */
  function printPlan(since = undefined) {
    earlier = since;
    addEventListener("afterprint", () => (earlier = undefined), { once: true });
    print();
  }

  function showResults() {
    async function show() {
      const hadPlanBefore = history.revisions.some((each) => each.id === job.replaces && each.summary);
      const shown = await shower.show(nameOf("Job", job), hadPlanBefore);
      const isToLoad = !showsInterim && isCurrent();
      changes = shown.changes;
      fill(changed, changes && changesCard(changes, shown.presentation, isToLoad && printPlan));
      const [request, stored] = await Promise.all([readRequest(path), get(`${path}/plan`), dock.show(isToLoad ? shown.presentation : null)]);
      fill(advice, isToLoad && shown.presentation.more_containers_help && tooFewContainers(request, id));
      fill(more, isToLoad && moreBoxes(request, stored, job));
      await showIterations(iterations, path, stored);
    }
    drawing = drawing.then(show, show);
    return drawing;
  }

  function showInterim() {
    showsInterim = true;
    return showResults();
  }

  function drawHead() {
    const hasFinalPlan = !isUnfinished(job) && job.summary;
    const batch = job.batch && [" in ", element("a", { href: address(`/batches/${job.batch}`) }, "a batch")];
    const goTo = (where) => () => location.assign(address(where));
    refill(
      head,
      element("div", {}, heading(nameOf("Job", job)), hint(jobBadge(job), ` Submitted ${moment(job.created_at)}`, batch, flowerLink(server, job))),
      actions(
        !job.replaced_by && button("Change and plan again", goTo(`/?from=${job.id}`), { id: "change" }),
        hasFinalPlan && isCurrent() && button("Edit by hand", goTo(`/jobs/${job.id}/edit`), { id: "edit" }),
        actionButton("Compare containers", () => compare(path), { id: "compare" }),
        hasFinalPlan && actionButton("Print", () => drawing.then(() => printPlan()), { id: "print" }),
        !hasFinalPlan && job.summary && actionButton("Show the best so far", showInterim, { id: "interim" }),
        jobButtons(job, () => refresh()),
        actionButton("Delete", () => remove(job, history), { id: "delete" }),
      ),
    );
  }

  async function draw(latest) {
    [job, history] = latest;
    const isEarly = isUnfinished(job);
    drawHead();
    refill(status, standing(job, history), state(job), acceptanceNotice(job, () => refresh()));
    fill(revisions, historyCard(job, history));
    if (!head.isConnected) fill(main, head, status, dock.brief, advice, changed, plan, dock.node, revisions, more, iterations);
    // Neither accepting it nor the progress of another revision changes this plan.
    const ownState = JSON.stringify([{ ...job, accepted_at: null, needs_review: null, attention: null }, isCurrent()]);
    if (ownState === drawn) return;
    if (!isEarly) showsInterim = false;
    if (!isEarly && job.summary) await showResults();
    else if (!showsInterim) {
      fill(plan, empty(isEarly ? "The plan will appear here." : "There is no plan."));
      for (const part of [advice, changed, more, iterations]) fill(part);
      await dock.show(null);
    }
    drawn = ownState;
  }

  /** One answer has the job and its revisions, so the two cannot disagree. */
  async function read() {
    const all = await get(`${path}/revisions`);
    return [all.revisions.find((each) => each.id === id), all];
  }

  const following = follow({ read, draw, isBusy: ([, all]) => all.revisions.some(isUnfinished) });
  // The buttons can be pressed while the first plan is still being drawn.
  const refresh = async () => (await following)();
  await following;
  if (location.hash === "#on-board") dock.node.scrollIntoView();
}
