// A job among its revisions: whether its plan is the one to load, and the list of them all.

import { address } from "../lib/address.js";
import { card, element, notice, table } from "../lib/dom.js";
import { moment, outcome } from "../lib/words.js";
import { badge, isUnfinished } from "./job-parts.js";

const linkTo = (id, text) => element("a", { href: address(`/jobs/${id}`) }, text);

/** The revision that is being planned, if any. */
export const underWay = ({ revisions, current }) => revisions.find((each) => each.id !== current && isUnfinished(each));

/** What a reader must know before loading by this job's plan. */
export function standing(job, history) {
  const toCurrent = linkTo(history.current, "Open the current plan");
  if (job.replaced_by) return notice("bad", element("b", {}, "This plan has been replaced. Do not load it. "), toCurrent, ".");
  if (job.id !== history.current) {
    const words = isUnfinished(job) ? "This change replaces the current plan once it has been planned. " : "This change has replaced nothing. ";
    return notice("wary", words, toCurrent, ".");
  }
  const next = underWay(history);
  return next && notice("wary", linkTo(next.id, "A change to this plan"), " is being planned, and will replace it.");
}

export function historyCard(job, { revisions, current }) {
  const rows = revisions.map((each, index) => {
    const name = index ? `Change ${index}` : "First plan";
    const state = each.id === current ? "current" : each.replaced_by ? "replaced" : each.status;
    return [each.id === job.id ? `${name} (this page)` : linkTo(each.id, name), badge(state), moment(each.created_at),
      each.summary ? outcome(each.summary, each.containers) : "None"];
  });
  return rows.length > 1 && Object.assign(card("History", table(["Revision", "Status", "Submitted", "Plan"], rows.reverse())), { id: "history" });
}
