// Why a job needs review, and the control with which a planner lets it go.

import { send } from "../lib/api.js";
import { actions, element, notice } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { count, moment, shortfallOf } from "../lib/words.js";

/** The warnings that a list spells out. The job's page has them all, with advice and details. */
const WARNINGS = {
  unsound: "breaks a rule",
  unbalanced: "weight off centre",
  needs_securing: "could fall or slide",
  heavy_on_light: "heavy on light boxes",
  axle_load: "axle load out of limits",
  floor_load: "floor overloaded",
  tipped: "heavy piece on its side",
  dangerous_goods: "dangerous goods",
};
const SEARCH_WARNINGS = {
  unfinished: "no time to place all boxes",
  time_limit: "search cut short",
  task_failed: "part of the search failed",
};

function worded(codes, words, otherwise) {
  const known = codes.filter((code) => code in words).map((code) => words[code]);
  return known.length ? known : [otherwise];
}

/** The reasons for each concern, the most urgent concern first. The server decides which a job has. */
const REASONS = {
  failed: () => ["no plan"],
  boxes_left: ({ summary }) => [`${count(shortfallOf(summary), "box", "boxes")} left behind`],
  danger: ({ warnings }) => worded(warnings, WARNINGS, "a danger"),
  unfinished: ({ warnings }) => worded(warnings, SEARCH_WARNINGS, "search stopped early"),
};

/** How much a job needs a planner: from 1 for an unfinished search to 4 for a failure, or 0. */
export const urgencyOf = ({ needs_review, concerns }) =>
  (needs_review ? Object.keys(REASONS).reverse().findLastIndex((concern) => concerns.includes(concern)) + 1 : 0);

/** What is amiss with a job, in plain words. They lose their colour once it is accepted. */
export const concernBadges = (job) =>
  job.concerns.flatMap((concern) => {
    const tone = job.accepted_at ? "" : concern === "unfinished" ? "wary" : "bad";
    return REASONS[concern](job).map((words) => element("span", { className: `reason ${tone}` }, words));
  });

/** Accepts a job that needs review, or undoes that. Nothing for any other job. `refresh` gets a job that it accepts. */
export function acceptButton(job, refresh) {
  if (!job.needs_review && !(job.accepted_at && job.concerns.length)) return null;
  const path = `/v1/jobs/${job.id}/accepted`;
  const [text, method] = job.accepted_at ? ["Undo accept", "DELETE"] : ["Accept", "PUT"];
  const act = async () => {
    const answer = await send(path, { method });
    await refresh(job.accepted_at ? undefined : await answer.json());
  };
  return actionButton(text, act, { id: path });
}

/** For a job's own page: its concerns with that button, or nothing. Draw it with `refill`, to keep the focus. */
export function acceptanceNotice(job, refresh) {
  const control = acceptButton(job, refresh);
  const words = job.accepted_at ? `Accepted ${moment(job.accepted_at)}:` : "Needs review:";
  return control && notice("review", actions(element("strong", {}, words), concernBadges(job), control));
}
