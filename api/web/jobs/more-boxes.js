// "How many more of this line fit?", answered by a job that offers the same containers more of it.

import { volumeOf } from "../cargo/cargo-columns.js";
import { address } from "../lib/address.js";
import { get, postJson, send } from "../lib/api.js";
import { actions, card, element, fill, hint, labelled, notice, select } from "../lib/dom.js";
import { actionButton, leaveFor } from "../lib/live.js";
import { count } from "../lib/words.js";
import { isUnfinished } from "./job-parts.js";

const MOST_BOXES = 500_000;
const LONGEST_TEXT = 80;

/** How many boxes of each line a plan loads, by id. */
function loadedOf({ items }, { unloaded }) {
  const loaded = new Map(items.map(({ id, quantity }) => [id, quantity]));
  for (const { item, quantity } of unloaded) loaded.set(item, loaded.get(item) - quantity);
  return loaded;
}

/** The room beside and above an open body that cargo may take. */
const volumeOutOfGauge = ({ length, width, height, out_of_gauge: gauge }) =>
  length * ((width + 2 * (gauge?.width ?? 0)) * (height + (gauge?.height ?? 0)) - width * height);

/** The most boxes of a line that the spare volume and payload could take. */
function upperBound(item, request, { summary, containers }) {
  const outOfGauge = containers.reduce((sum, { id }) => sum + volumeOutOfGauge(request.containers.find((each) => each.id === id)), 0);
  const payload = containers.reduce((sum, each) => sum + (each.max_weight ?? Infinity) - each.weight, 0);
  const bounds = [(summary.unused_volume + outOfGauge) / volumeOf(item), item.weight ? payload / item.weight : Infinity];
  return Math.floor(Math.min(...bounds, MOST_BOXES - summary.items_loaded) + 1e-9);
}

/** The plan as a start. Unless its boxes may move, all are pinned. */
function startOf(plan, onBoard, mayMove) {
  const containers = plan.containers.map(({ id, placements }, at) =>
    ({ id, placements, on_board: onBoard[at] ?? 0, pinned: mayMove ? [] : placements.map((_, index) => index + 1) }));
  return { containers, pallets: plan.pallets };
}

/** The plan's cargo and containers, with `more` boxes of one line, which goes last. */
function withMore(request, plan, asked, more) {
  const [loaded, used] = [loadedOf(request, plan), Map.groupBy(plan.containers, ({ id }) => id)];
  const items = request.items.map((item) => ({
    ...item,
    filler: false,
    priority: item === asked ? 0 : 1,
    quantity: loaded.get(item.id) + (item === asked ? more : 0),
  }));
  const groups = Object.entries(request.groups ?? {}).map(([name, rules]) => [name, { ...rules, complete: false }]);
  return {
    ...request,
    name: `How many more of ${asked.id.slice(0, LONGEST_TEXT)} fit?`,
    items: items.filter(({ quantity }) => quantity > 0),
    groups: Object.fromEntries(groups),
    containers: request.containers.filter(({ id }) => used.has(id)).map((each) => ({ ...each, quantity: used.get(each.id).length })),
    options: { ...request.options, algorithm: "auto" },
  };
}

/** The plan of a job that is removed again, since nobody asked to keep it. Null if it has none. */
async function planFor(request) {
  let job = await postJson("/v1/jobs", request);
  while (isUnfinished(job)) job = await get(`/v1/jobs/${job.id}?wait=20`);
  const plan = job.status === "succeeded" ? await get(`/v1/jobs/${job.id}/plan`) : null;
  await send(`/v1/jobs/${job.id}`, { method: "DELETE" });
  return plan;
}

/** What the planner should know of a reviewed plan before it replaces the current one. */
function consequences({ summary: { moved }, warnings }) {
  const gravestFirst = warnings.toSorted((one, other) => Number(other.severity === "danger") - Number(one.severity === "danger"));
  const byCode = [...Map.groupBy(gravestFirst, ({ code }) => code).values()];
  return element("ul", {}, [
    moved ? `${count(moved, "box", "boxes")} of the current plan would move, which may include any that you placed by hand. What is on board stays.` : "No box would move.",
    ...byCode.map(([{ message }, ...like]) => `The new plan warns: ${message}${like.length ? ` It has ${count(like.length, "more such warning")}.` : ""}`),
    !warnings.length && "The new plan has no warnings.",
  ].filter(Boolean).map((words) => element("li", {}, words)));
}

/** A notice of how many more fit, and that number. Nothing unless it is over `toBeat`. */
async function answer(request, plan, job, asked, mayMove, toBeat) {
  const onBoard = (await get(`/v1/jobs/${job.id}/on_board`)).containers;
  const question = withMore(request, plan, asked, upperBound(asked, request, plan));
  const isAfresh = mayMove && !onBoard.some(Boolean);
  const fuller = await planFor({ ...question, start: isAfresh ? undefined : startOf(plan, onBoard, mayMove) });
  if (!fuller) return [notice("bad", "The job that was to tell has not succeeded."), 0];
  const more = fuller.summary.items_loaded - plan.summary.items_loaded;
  if (more <= toBeat || fuller.unloaded.some(({ item }) => item !== asked.id)) return [null, 0];

  const quantity = Math.max(asked.quantity, loadedOf(request, plan).get(asked.id) + more);
  const items = request.items.map((item) => (item === asked ? { ...item, quantity } : item));
  // The revision is reviewed from the same start, so it will have these figures and warnings.
  const review = await postJson("/v1/review", { request: { ...request, items, start: startOf(plan, onBoard, true) }, plan: fuller });

  async function add() {
    const revision = await postJson(`/v1/jobs/${job.id}/revisions`, { request: { ...request, items, start: undefined }, plan: fuller });
    await leaveFor(address(`/jobs/${revision.id}`));
  }

  const how = mayMove ? "with the load arranged anew" : "with nothing moved";
  const words = `${count(more, "more box", "more boxes")} of ${asked.id} ${more === 1 ? "fits" : "fit"}, ${how}. `;
  if (!review.sound) return [notice("wary", words, `That breaks a rule of the order, so it cannot be added: ${review.violations[0].message}`), more];
  const isHarmless = !review.plan.summary.moved && !review.plan.warnings.length;
  return [element("div", { className: `notice ${isHarmless ? "good" : "wary"}` }, element("b", {}, words), consequences(review.plan),
    "Adding them replaces the plan at once, on the crew's phones too.",
    actions(actionButton(`Add ${count(more, "box", "boxes")} to the plan`, add))), more];
}

/** Nothing for a plan without containers of the request's, such as one of pallets alone. */
export function moreBoxes(request, plan, job) {
  if (!plan.containers.some(({ id }) => request.containers.some((each) => each.id === id))) return null;
  const line = select({}, request.items.map(({ id, description }, index) =>
    [index, [id, description].filter(Boolean).join(": ").slice(0, LONGEST_TEXT)]));
  const result = element("div", { role: "status" });

  async function ask() {
    const asked = request.items[line.value];
    if (upperBound(asked, request, plan) < 1) return fill(result, notice("wary", "None: the volume or the payload is used up."));
    const waiting = hint("Planning with as many as could fit…");
    fill(result, waiting);
    try {
      const [inPlace, more] = await answer(request, plan, job, asked, false, 0);
      waiting.before(inPlace ?? notice("wary", `No way was found to add any of ${asked.id} with nothing moved.`));
      waiting.textContent = "Trying whether more fit with the load arranged anew…";
      const [anew] = await answer(request, plan, job, asked, true, more);
      waiting.before(anew ?? hint("Arranging the load anew was not found to gain any."));
    } finally {
      waiting.remove();
    }
  }

  const controls = [labelled("Line", line), actionButton("How many more fit?", ask)];
  return card("Room for more", element("div", { className: "toolbar" }, controls), result);
}
