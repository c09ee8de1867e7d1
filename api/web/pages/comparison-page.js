// The jobs of a small batch side by side, as for the same cargo in several kinds of container.

import { isPriced } from "../equipment/equipment-kinds.js";
import { concernBadges } from "../jobs/acceptance.js";
import { marksOf } from "../jobs/comparison-marks.js";
import { badge, isUnfinished, progressBar } from "../jobs/job-parts.js";
import { address } from "../lib/address.js";
import { get } from "../lib/api.js";
import { actions, element, fill, heading, hint, refill } from "../lib/dom.js";
import { follow } from "../lib/live.js";
import { containerWords, nameOf, number, percent, shortfallOf } from "../lib/words.js";

const MOST_COMPARED = 50;

/** What a card needs of a job's plan and request, which are too large to keep. */
async function detailsOf({ id }) {
  const [{ loads, totals }, request] = await Promise.all([get(`/v1/jobs/${id}/presentation`), get(`/v1/jobs/${id}/request`)]);
  const [emptiest] = loads.filter(({ facts }) => !facts.Groupage).toSorted((one, other) => one.fill - other.fill);
  return {
    hasCost: request.containers.some(isPriced),
    // A summary counts groupage among the containers, and its fill does not say what is out of gauge.
    counts: "Fill" in totals ? undefined : Object.entries(totals).filter(([label]) => /^(Containers|Groupage|Fill)/.test(label)),
    spare: Object.entries(emptiest?.facts ?? {}).filter(([label]) => label.startsWith("Spare")),
  };
}

function jobCard(job, { hasCost = false, counts = undefined, spare = [] } = {}, marks, isBest) {
  const { summary } = job;
  const facts = !summary ? [] : [
    ...(counts ?? [["Containers", number(summary.containers)], ["Fill", percent(summary.utilisation)]]),
    ...(isUnfinished(job) ? [] : [["Cost", hasCost ? number(summary.cost) : "Not given"]]),
    ["Left behind", number(shortfallOf(summary))],
    ...spare,
  ];
  const title = summary?.containers ? containerWords(summary.containers, job.containers) : nameOf("Job", job);
  return element(
    "section",
    { className: `card compared${isBest ? " best" : ""}` },
    element("h2", {}, title),
    actions(marks.map((mark) => element("span", { className: "badge succeeded" }, mark)), job.status !== "succeeded" && badge(job.status), concernBadges(job)),
    job.status === "running" && progressBar(job.progress.done, job.progress.total),
    element("dl", {}, facts.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)))),
    element("a", { href: address(`/jobs/${job.id}`), id: job.id }, "Open this plan"),
  );
}

export async function showComparison(main, id) {
  const batch = await get(`/v1/batches/${id}`);
  const cards = element("div", { className: "comparison" });
  const details = new Map();

  // A retry gives a job another plan.
  const planKey = ({ id, finished_at }) => `${id} ${finished_at}`;

  async function draw({ jobs, next }) {
    const ended = jobs.filter((job) => job.summary && !isUnfinished(job) && !details.has(planKey(job)));
    await Promise.all(ended.map(async (job) => details.set(planKey(job), await detailsOf(job))));
    const areAllKnown = !next && !jobs.some(isUnfinished);
    const { words, best } = marksOf(areAllKnown ? jobs : [], (job) => details.get(planKey(job)).hasCost);
    refill(cards, jobs.toReversed().map((job) => jobCard(job, details.get(planKey(job)), words.get(job.id) ?? [], best.includes(job.id))));
  }

  const read = () => get(`/v1/jobs?batch=${batch.id}&limit=${MOST_COMPARED}`);
  await follow({ read, draw, isBusy: ({ jobs }) => jobs.some(isUnfinished) });
  const list = element("a", { href: address(`/batches/${batch.id}`) }, "See them as a list, and download all");
  fill(main, heading(nameOf("Batch", batch)), cards, hint("What is spare is that of the emptiest container. A safe load is spread over the floor; the arrangement \"Shortest\" frees length. ", list, "."));
}
