// A job among its revisions: whether its plan is the one to load, and the list of them all.

import { address } from "../lib/address.js";
import { Problem, get, postJson } from "../lib/api.js";
import { actions, card, element, hint, notice, table } from "../lib/dom.js";
import { actionButton, leaveFor } from "../lib/live.js";
import { moment, outcome } from "../lib/words.js";
import { badge, isUnfinished } from "./job-parts.js";
import { changeWords } from "./loading-words.js";

// Comparing two large plans takes the server seconds.
const MOST_COMPARED = 10;

const linkTo = (id, text) => element("a", { href: address(`/jobs/${id}`) }, text);

/** The revision that is being planned, if any. */
export const underWay = ({ revisions, current }) => revisions.find((each) => each.id !== current && isUnfinished(each));

/** Makes a replaced job's request and plan current again, as a new revision. */
async function goBackTo({ id }, current) {
  if (!confirm("Go back to this plan? It replaces the current one at once, on the crew's phones too.")) return;
  const [request, plan] = await Promise.all([get(`/v1/jobs/${id}/request`), get(`/v1/jobs/${id}/plan`)]);
  const revision = await postJson(`/v1/jobs/${current}/revisions`, { request: { ...request, start: undefined }, plan }).catch(async (problem) => {
    if (problem.status !== 422 || !(await get(`/v1/jobs/${current}/on_board`)).containers.some(Boolean)) throw problem;
    throw new Problem(422, "You cannot go back: what is on board does not suit this plan. Have the boxes that differ taken off, and set “On board” on the current plan's page.");
  });
  await leaveFor(address(`/jobs/${revision.id}`));
}

/** What a reader must know before loading by this job's plan. */
export function standing(job, history) {
  const toCurrent = linkTo(history.current, "Open the current plan");
  if (job.replaced_by) {
    return notice("bad", element("b", {}, "This plan has been replaced. Do not load it. "), toCurrent, ".",
      job.summary && actions(actionButton("Go back to this plan", () => goBackTo(job, history.current))));
  }
  if (job.id !== history.current) {
    const words = isUnfinished(job) ? "This change replaces the current plan once it has been planned. " : "This change has replaced nothing. ";
    return notice("wary", words, toCurrent, ".");
  }
  const next = underWay(history);
  return next && notice("wary", linkTo(next.id, "A change to this plan"), " is being planned, and will replace it.");
}

/** A revision that came with its plan has ended as it was stored. */
const isByHand = ({ status, created_at, finished_at }) => status === "succeeded" && created_at === finished_at;

const comparisons = new Map();
let comparing = Promise.resolve();

/** An element that says what a revision changed, once the server has told. It is asked once, for one at a time. */
function whatChanged({ id, replaces }) {
  const key = `${replaces} ${id}`;
  if (!comparisons.has(key)) {
    const node = element("span");
    comparisons.set(key, node);
    comparing = comparing.then(() => get(`/v1/jobs/${id}/changes`))
      .then((changes) => node.append(changeWords(changes).join(" ")), () => comparisons.delete(key));
  }
  return comparisons.get(key);
}

export function historyCard(job, { revisions, current }) {
  const rows = revisions.map((each, index) => {
    const name = index ? `Change ${index}` : "First plan";
    const state = each.id === current ? "current" : each.replaced_by ? "replaced" : each.status;
    const isCompared = each.replaces && each.status === "succeeded" && index >= revisions.length - MOST_COMPARED;
    const change = [index > 0 && element("b", {}, isByHand(each) ? "By hand. " : "Planned again. "), isCompared && whatChanged(each)];
    return [each.id === job.id ? `${name} (this page)` : linkTo(each.id, name), badge(state), change, moment(each.created_at),
      each.summary ? outcome(each.summary, each.containers) : "None"];
  });
  const node = card("History", table(["Revision", "Status", "What changed", "Submitted", "Plan"], rows.reverse()),
    revisions.some(isByHand) && hint("“By hand” is a plan that someone edited, took from “Room for more”, or went back to."));
  return rows.length > 1 && Object.assign(node, { id: "history" });
}
