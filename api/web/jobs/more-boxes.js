// "How many more of this line fit?", answered by a job that offers the same containers more of it.

import { address } from "../lib/address.js";
import { get, postJson } from "../lib/api.js";
import { card, element, fill, hint, labelled, notice, select } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { count, shortfallOf } from "../lib/words.js";
import { isUnfinished } from "./job-parts.js";

const MOST_BOXES = 500_000;
const LONGEST_TEXT = 80;

function loadedItems({ items }, { unloaded }) {
  const left = new Map();
  for (const { item, quantity } of unloaded) left.set(item, (left.get(item) ?? 0) + quantity);
  return items.map((item) => ({ ...item, quantity: item.quantity - (left.get(item.id) ?? 0) }));
}

/** The most boxes of a line that the spare volume and payload could take. */
function upperBound({ length, width, height, weight }, { summary, containers }) {
  const payload = containers.reduce((sum, each) => sum + (each.max_weight ?? Infinity) - each.weight, 0);
  const bounds = [summary.unused_volume / (length * width * height), weight ? payload / weight : Infinity];
  return Math.floor(Math.min(...bounds, MOST_BOXES - summary.items_loaded) + 1e-9);
}

/** A line of its own, since filler that stays behind is no reason for a job to need attention. */
function fillerLike(item, quantity) {
  // Two lines do not share a limit on their stack, so these stand alone.
  const alone = item.max_stack && { floor_only: true, stackable: false };
  return { ...item, ...alone, id: `${item.id.slice(0, LONGEST_TEXT)} (more)`, filler: true, quantity };
}

/** The plan's cargo and containers, and `more` boxes like `item` to fill up with. */
function withMore(request, plan, item, more) {
  const used = Map.groupBy(plan.containers, (container) => container.id);
  const items = [...loadedItems(request, plan).map((each) => ({ ...each, filler: false })), fillerLike(item, more)];
  const groups = Object.entries(request.groups ?? {}).map(([name, rules]) => [name, { ...rules, complete: false }]);
  return {
    ...request,
    name: `How many more of ${item.id.slice(0, LONGEST_TEXT)} fit?`,
    items: items.filter(({ quantity }) => quantity > 0),
    groups: Object.fromEntries(groups),
    containers: request.containers.filter((each) => used.has(each.id))
      .map((each) => ({ ...each, quantity: used.get(each.id).length })),
    options: { ...request.options, algorithm: "auto" },
  };
}

async function answer(request, plan, item) {
  const bound = upperBound(item, plan);
  if (bound < 1) return notice("wary", "None: the volume or the payload is used up.");
  let job = await postJson("/v1/jobs", withMore(request, plan, item, bound));
  while (isUnfinished(job)) job = await get(`/v1/jobs/${job.id}?wait=20`);
  if (job.status !== "succeeded") return notice("bad", `The job that was to tell has ${job.status === "failed" ? "failed" : "been cancelled"}.`);
  const more = job.summary.items_loaded - plan.summary.items_loaded;
  if (more < 1 || shortfallOf(job.summary) > 0) return notice("wary", `No way was found to add any of ${item.id}.`);
  const link = element("a", { href: address(`/jobs/${job.id}`) }, "See that plan");
  return notice("good", `${count(more, "more box", "more boxes")} of ${item.id} ${more === 1 ? "fits" : "fit"}, with the load arranged anew. `, link, ".");
}

/** Nothing for a plan without containers of the request's, such as one of pallets alone. */
export function moreBoxes(request, plan) {
  if (!plan.containers.some(({ id }) => request.containers.some((each) => each.id === id))) return null;
  const line = select({}, request.items.map(({ id, description }, index) =>
    [index, [id, description].filter(Boolean).join(": ").slice(0, LONGEST_TEXT)]));
  const result = element("div", { role: "status" });

  async function ask() {
    fill(result, hint("Planning with as many as could fit…"));
    try {
      fill(result, await answer(request, plan, request.items[line.value]));
    } catch (problem) {
      fill(result);
      throw problem;
    }
  }

  const controls = element("div", { className: "toolbar" }, labelled("Line", line), actionButton("How many more fit?", ask));
  return card("Room for more", controls, result);
}
