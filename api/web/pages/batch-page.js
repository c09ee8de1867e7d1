// The morning review of one batch: how far it is, and its jobs with those that need attention first.

import { batchProgress, command, isRetryable, isUnfinished, urgencyOf } from "../jobs/job-parts.js";
import { jobTable } from "../jobs/job-table.js";
import { address } from "../lib/address.js";
import { download, get } from "../lib/api.js";
import { actions, button, element, empty, fill, heading, hint, labelled, notice, refill, select } from "../lib/dom.js";
import { actionButton, follow } from "../lib/live.js";
import { count, moment, nameOf, outcome, shortfallOf } from "../lib/words.js";

const JOBS_IN_AN_ANSWER = 1000;
const MS_FOR_EACH_JOB = 2;
const JOBS_ON_A_PAGE = 50;
const MOST_SIDE_BY_SIDE = 12;
const FORMATS = [["html", "Instructions"], ["xlsx", "Excel"], ["csv", "CSV"], ["json", "JSON"]];

const FILTERS = {
  "All jobs": (_job) => true,
  "Need attention": (job) => job.attention,
  "Left boxes behind": (job) => job.attention && shortfallOf(job.summary) > 0,
  "Failed or cancelled": ({ status }) => status === "failed" || status === "cancelled",
  "Not finished": isUnfinished,
  "Ready to load": (job) => job.status === "succeeded" && !job.attention,
};
const names = new Intl.Collator(undefined, { numeric: true });
const fillOf = ({ summary }) => summary?.utilisation ?? 2;
/** Equal jobs stay in the order submitted. */
const ORDERS = {
  "Attention first": (one, other) =>
    urgencyOf(other) - urgencyOf(one) || (urgencyOf(one) && shortfallOf(other.summary) - shortfallOf(one.summary))
    || Number(other.status === "cancelled") - Number(one.status === "cancelled"),
  "As submitted": () => 0,
  "Name": (one, other) => names.compare(nameOf("Job", one), nameOf("Job", other)),
  "Emptiest first": (one, other) => fillOf(one) - fillOf(other),
  "Most containers first": (one, other) => (other.summary?.containers ?? 0) - (one.summary?.containers ?? 0),
};

const choiceOf = (options) => select({}, Object.keys(options).map((text) => [text, text]));

async function allJobs({ id, jobs: inOrder }) {
  const jobs = [];
  for (let cursor = ""; cursor !== null;) {
    const page = await get(`/v1/jobs?batch=${id}&limit=${JOBS_IN_AN_ANSWER}${cursor && `&cursor=${cursor}`}`);
    jobs.push(...page.jobs);
    cursor = page.next;
  }
  // A revision is newer than the others, but stands where the job that it replaced was submitted.
  const places = new Map(inOrder.map((each, index) => [each, index]));
  return jobs.sort((one, other) => (places.get(one.id) ?? -1) - (places.get(other.id) ?? -1));
}

function timing({ done, created_at, expected_finish, finish_by, is_late }) {
  const end = expected_finish && ` · ${done ? "Finished" : "Expected to finish"} ${moment(expected_finish)}`;
  const late = is_late && notice("wary", `It ${done ? "was not" : "will not be"} ready by ${moment(finish_by)}.`);
  return [hint(`Submitted ${moment(created_at)}`, end, finish_by && ` · Due ${moment(finish_by)}`), late];
}

export async function showBatch(main, id) {
  const path = `/v1/batches/${id}`;
  const [head, list] = [element("header"), element("div")];
  const [filter, order] = [choiceOf(FILTERS), choiceOf(ORDERS)];
  const search = element("input", { type: "search", placeholder: "Name or container" });
  const format = select({ ariaLabel: "Format of the plans", id: "format" }, FORMATS);
  let jobs = [];
  let jobsRead = 0;
  let shown = JOBS_ON_A_PAGE;

  async function read() {
    const batch = await get(path);
    // A large batch's jobs take many requests, so they are read less often.
    const isDue = batch.total <= JOBS_IN_AN_ANSWER || Date.now() - jobsRead > batch.total * MS_FOR_EACH_JOB;
    if (isDue) [jobs, jobsRead] = [await allJobs(batch), Date.now()];
    return { batch, jobs };
  }

  function refreshAll() {
    jobsRead = 0;
    return refresh();
  }

  function drawList() {
    const wanted = search.value.trim().toLowerCase();
    const isWanted = (job) => [nameOf("Job", job), ...Object.keys(job.containers ?? {})].join("\n").toLowerCase().includes(wanted);
    const listed = jobs.filter(FILTERS[filter.value]).filter(isWanted).sort(ORDERS[order.value]);
    const rest = listed.length - shown;
    const showMore = () => {
      shown += JOBS_ON_A_PAGE;
      drawList();
    };
    refill(
      list,
      listed.length ? jobTable(listed.slice(0, shown), refreshAll, false) : empty(jobs.length ? "No job matches." : "Its jobs were deleted."),
      actions(rest > 0 && button(`Show more (${count(rest, "job")} left)`, showMore, { id: "more" })),
    );
  }

  function draw({ batch }) {
    const retryable = jobs.filter(isRetryable).length;
    const hasPlans = jobs.some(({ summary }) => summary);
    const getAll = () => download(`${path}/plans.zip?format=${format.value}`);
    refill(
      head,
      element("div", { className: "job-head" }, heading(nameOf("Batch", batch)), actions(
        hasPlans && [actionButton("Download all", getAll, { className: "primary", id: "all" }), format],
        actionButton("↓ Summary", () => download(`${path}/summary.xlsx`), { ariaLabel: "Download Summary", id: "summary" }),
        retryable > 0 && command(`Retry ${count(retryable, "job")}`, `${path}/retry`, refreshAll),
        !batch.done && command("Cancel all", `${path}/cancel`, refreshAll),
      )),
      timing(batch),
      element("p", {}, batchProgress(batch), hasPlans && ` · ${outcome(batch.totals)}`,
        hasPlans && batch.total <= MOST_SIDE_BY_SIDE && [" · ", element("a", { href: address(`/compare/${batch.id}`) }, "Side by side")]),
    );
    drawList();
  }

  const refresh = await follow({ read, draw, isBusy: ({ batch }) => !batch.done });
  const controls = element("div", { className: "toolbar", oninput: drawList },
    labelled("Show", filter), labelled("Sort by", order), labelled("Find", search));
  fill(main, head, element("section", { className: "card", ariaLabel: "Jobs" }, controls, list));
}
