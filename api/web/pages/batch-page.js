// The morning review of one batch: how far it is, and its jobs with those that need review first.

import { urgencyOf } from "../jobs/acceptance.js";
import { batchState, batchTotals, cancelAllButton, deleteBatchButton } from "../jobs/batch-parts.js";
import { command, isRetryable, isUnfinished } from "../jobs/job-parts.js";
import { jobTable } from "../jobs/job-table.js";
import { chosen, listControls } from "../jobs/list-controls.js";
import { address, keptInAddress } from "../lib/address.js";
import { download, get } from "../lib/api.js";
import { actions, button, element, empty, fill, heading, hint, notice, refill, select } from "../lib/dom.js";
import { actionButton, follow, leaveFor } from "../lib/live.js";
import { count, moment, nameOf, shortfallOf } from "../lib/words.js";

const JOBS_IN_AN_ANSWER = 1000;
const MS_FOR_EACH_JOB = 2;
const JOBS_ON_A_PAGE = 50;
const MOST_SIDE_BY_SIDE = 12;
const FORMATS = [["html", "Instructions"], ["xlsx", "Excel"], ["csv", "CSV"], ["json", "JSON"]];

const FILTERS = {
  "": { text: "All jobs", holds: (_job) => true },
  review: { text: "Need review", holds: (job) => job.needs_review, none: "No job needs review." },
  accepted: { text: "Accepted", holds: (job) => job.accepted_at },
  short: { text: "Left boxes behind", holds: (job) => job.concerns.includes("boxes_left") },
  stopped: { text: "Failed or cancelled", holds: ({ status }) => status === "failed" || status === "cancelled" },
  open: { text: "Not finished", holds: isUnfinished },
  ready: { text: "Ready to load", holds: (job) => job.summary && !isUnfinished(job) && (job.accepted_at || !job.concerns.length) },
};
const names = new Intl.Collator(undefined, { numeric: true });
const fillOf = ({ summary }) => summary?.utilisation ?? 2;
/** Equal jobs stay in the order submitted. */
const ORDERS = {
  "": {
    text: "Most urgent first",
    compare: (one, other) =>
      urgencyOf(other) - urgencyOf(one) || (urgencyOf(one) && shortfallOf(other.summary) - shortfallOf(one.summary))
      || Number(other.status === "cancelled") - Number(one.status === "cancelled"),
  },
  submitted: { text: "As submitted", compare: () => 0 },
  name: { text: "Name", compare: (one, other) => names.compare(nameOf("Job", one), nameOf("Job", other)) },
  fill: { text: "Emptiest first", compare: (one, other) => fillOf(one) - fillOf(other) },
  containers: { text: "Most containers first", compare: (one, other) => (other.summary?.containers ?? 0) - (one.summary?.containers ?? 0) },
};

/** In upper case, "ß" equals "ss". */
const caseless = (text) => text.normalize("NFKC").toUpperCase();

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
  const rows = jobTable(refreshAll, false);
  const view = keptInAddress(() => {
    rows.forgetAccepted();
    controls.show();
    drawList();
  });
  const menus = { show: ["Show", FILTERS], sort: ["Sort by", ORDERS] };
  const controls = listControls(view, { placeholder: "Name or container", menus, paging: ["rows"] });
  const format = select({ ariaLabel: "Format of the plans", id: "format" }, FORMATS);
  let jobs = [];
  let jobsRead = 0;

  async function read() {
    const batch = await get(path);
    // A large batch's jobs take many requests, so they are read less often until it ends.
    const isDue = batch.total <= JOBS_IN_AN_ANSWER || (batch.done && jobs.some(isUnfinished))
      || Date.now() - jobsRead > batch.total * MS_FOR_EACH_JOB;
    if (isDue) [jobs, jobsRead] = [await allJobs(batch), Date.now()];
    return { batch, jobs };
  }

  function refreshAll() {
    jobsRead = 0;
    return refresh();
  }

  function drawList() {
    const [wanted, filter] = [caseless(view.get("q")), chosen(view, "show", FILTERS)];
    const isWanted = (job) => caseless([nameOf("Job", job), ...Object.keys(job.containers ?? {})].join("\n")).includes(wanted);
    const listed = rows.withAccepted(jobs.filter(filter.holds).filter(isWanted).sort(chosen(view, "sort", ORDERS).compare));
    const shown = Math.max(JOBS_ON_A_PAGE, parseInt(view.get("rows")) || 0);
    const rest = listed.length - shown;
    const showMore = () => view.set({ rows: shown + JOBS_ON_A_PAGE });
    const none = jobs.length ? (!wanted && filter.none) || "No job matches." : "Its jobs were deleted.";
    refill(
      list,
      listed.length ? rows.draw(listed.slice(0, shown)) : empty(none),
      actions(rest > 0 && button(`Show more (${count(rest, "job")} left)`, showMore, { id: "more" })),
    );
  }

  function draw({ batch }) {
    const retryable = jobs.filter(isRetryable).length;
    const hasPlans = jobs.some(({ summary }) => summary);
    const getAll = () => download(`${path}/plans.zip?format=${format.value}&review=true`);
    refill(
      head,
      element("div", { className: "job-head" }, heading(nameOf("Batch", batch)), actions(
        hasPlans && [actionButton("Download all", getAll, { className: "primary", id: "all" }), format],
        actionButton("↓ Summary", () => download(`${path}/summary.xlsx`), { ariaLabel: "Download Summary", id: "summary" }),
        retryable > 0 && command(`Retry ${count(retryable, "job")}`, `${path}/retry`, refreshAll),
        cancelAllButton(batch, refreshAll),
        deleteBatchButton(batch, () => leaveFor(address("/jobs"))),
      )),
      timing(batch),
      element("p", {}, batchState(batch), ` · ${batchTotals(batch)}`,
        hasPlans && batch.total <= MOST_SIDE_BY_SIDE && [" · ", element("a", { href: address(`/compare/${batch.id}`) }, "Side by side")]),
    );
    drawList();
  }

  const refresh = await follow({ read, draw, isBusy: ({ batch }) => !batch.done });
  fill(main, head, element("section", { className: "card", ariaLabel: "Jobs" }, controls.node, list));
}
