// The jobs of a small batch side by side, as for the same cargo in several kinds of container.

import { attentionBadges, badge, isUnfinished, progressBar } from "../jobs/job-parts.js";
import { address } from "../lib/address.js";
import { get } from "../lib/api.js";
import { actions, element, fill, heading, hint, refill } from "../lib/dom.js";
import { follow } from "../lib/live.js";
import { containerWords, nameOf, number, percent, shortfallOf } from "../lib/words.js";

const MOST_COMPARED = 50;

/** What a card needs of a job's plan and request, which are too large to keep. */
async function detailsOf({ id }) {
  const [{ loads }, request] = await Promise.all([get(`/v1/jobs/${id}/presentation`), get(`/v1/jobs/${id}/request`)]);
  const [emptiest] = loads.toSorted((one, other) => one.fill - other.fill);
  return {
    hasCost: request.containers.some(({ cost }) => cost !== undefined),
    spare: Object.entries(emptiest?.facts ?? {}).filter(([label]) => label.startsWith("Spare")),
  };
}

/** Of the plans that load everything: the cheapest if all have costs, else the one with the fewest containers. */
function bestOf(jobs, details) {
  const whole = jobs.filter((job) => job.status === "succeeded" && !shortfallOf(job.summary));
  const byCost = whole.every(({ id }) => details.get(id).hasCost);
  const [best] = whole.toSorted(({ summary: one }, { summary: other }) =>
    (byCost && one.cost - other.cost) || one.containers - other.containers || other.utilisation - one.utilisation);
  const isFewest = whole.every((job) => job === best || job.summary.containers > best.summary.containers);
  return jobs.some(isUnfinished) ? {} : { best, words: byCost ? "Cheapest" : isFewest ? "Fewest containers" : "Fullest" };
}

function jobCard(job, { hasCost = false, spare = [] } = {}, praise) {
  const { summary } = job;
  const facts = !summary ? [] : [
    ["Containers", number(summary.containers)],
    ["Fill", percent(summary.utilisation)],
    ...(isUnfinished(job) ? [] : [["Cost", hasCost ? number(summary.cost) : "Not given"]]),
    ["Left behind", number(shortfallOf(summary))],
    ...spare,
  ];
  const title = summary?.containers ? containerWords(summary.containers, job.containers) : nameOf("Job", job);
  return element(
    "section",
    { className: `card compared${praise ? " best" : ""}` },
    element("h2", {}, title),
    actions(praise && element("span", { className: "badge succeeded" }, praise), job.status !== "succeeded" && badge(job.status), attentionBadges(job)),
    job.status === "running" && progressBar(job.progress.done, job.progress.total),
    element("dl", {}, facts.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)))),
    element("a", { href: address(`/jobs/${job.id}`), id: job.id }, "Open this plan"),
  );
}

export async function showComparison(main, id) {
  const batch = await get(`/v1/batches/${id}`);
  const cards = element("div", { className: "comparison" });
  const details = new Map();

  async function draw({ jobs }) {
    const ended = jobs.filter((job) => job.summary && !isUnfinished(job) && !details.has(job.id));
    await Promise.all(ended.map(async (job) => details.set(job.id, await detailsOf(job))));
    const { best, words } = bestOf(jobs, details);
    refill(cards, jobs.toReversed().map((job) => jobCard(job, details.get(job.id), job === best && words)));
  }

  const read = () => get(`/v1/jobs?batch=${batch.id}&limit=${MOST_COMPARED}`);
  await follow({ read, draw, isBusy: ({ jobs }) => jobs.some(isUnfinished) });
  const list = element("a", { href: address(`/batches/${batch.id}`) }, "See them as a list, and download all");
  fill(main, heading(nameOf("Batch", batch)), cards, hint("What is spare is that of the emptiest container. A safe load is spread over the floor; the arrangement \"Shortest\" frees length. ", list, "."));
}
