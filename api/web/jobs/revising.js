// The form's part in changing a job: whether the draft replaces that job's plan, and what then stays on board.
//
// A draft that came from a job has `revises`: that job's `id` and `name`, the revision that was then `current`, and the `way` chosen.

import { address } from "../lib/address.js";
import { Problem, get } from "../lib/api.js";
import { card, element, fill, hint, notice, refill } from "../lib/dom.js";
import { LONGEST_NAME, count, nameOf } from "../lib/words.js";
import { underWay } from "./history.js";
import { isUnfinished } from "./job-parts.js";

const CHANGED = " (changed)";
const POLL_MS = 5000;
const WAYS = {
  keep: ["Change the plan", "What is on board stays, and as few other boxes move as can.", "Replaces the job's plan"],
  afresh: ["Plan afresh", "Starts from empty containers, and replaces the plan.", "Replaces the job's plan, afresh"],
  separate: ["Make a separate job", "The first job keeps its plan, also in its batch and for its crew.", "Makes a separate job"],
};

async function readState(id) {
  const history = await get(`/v1/jobs/${encodeURIComponent(id)}/revisions`);
  const job = history.revisions.find((each) => each.id === history.current);
  const onBoard = job.summary && !isUnfinished(job) ? await get(`/v1/jobs/${job.id}/on_board`) : { containers: [] };
  return { job, busy: isUnfinished(job) ? job : underWay(history), loaded: onBoard.containers.reduce((sum, each) => sum + each, 0) };
}

/** The `revises` of a draft that is made from this job. */
export async function revisionOf(id, name) {
  const { job, busy } = await readState(id);
  return { id, name, current: job.id, way: busy ? "separate" : "keep" };
}

function onBoardNotice({ job, loaded }, way) {
  const amount = job.summary?.pallets ? count(loaded, "pallet or box is", "pallets or boxes are") : count(loaded, "box is", "boxes are");
  if (way === "separate") return null;
  if (!loaded) return notice("", "Nothing is ticked as on board. If loading has begun, ",
    element("a", { href: address(`/jobs/${job.id}#on-board`) }, "say how far it is"), " first, and come back to this form.");
  return way === "keep" ? notice("good", `${amount} on board, and will stay in place.`) : notice("wary", `${amount} on board, and may have to come off.`);
}

/** `node` offers the ways, and `reminder` repeats the chosen one beside the button. */
export function revising(draft) {
  const [node, reminder] = [element("div"), element("p", { className: "hint" })];
  let state, drawn, timer;

  function choice([way, [name, words]]) {
    const onchange = () => {
      draft.revises = { ...draft.revises, way };
      draw();
    };
    return element("label", {}, element("input", { type: "radio", name: "way", id: `way-${way}`, checked: draft.revises.way === way, onchange }),
      element("span", {}, element("b", {}, name), hint(words)));
  }

  function draw() {
    const { revises } = draft;
    reminder.textContent = revises ? WAYS[revises.way][2] : "";
    reminder.hidden = !revises;
    if (drawn === (drawn = JSON.stringify([revises, state]))) return;
    if (!revises) return fill(node);
    const link = (job, text) => element("a", { href: address(`/jobs/${job.id}`) }, text);
    refill(node, card(["Changing ", link(state?.job ?? revises, nameOf("Job", revises))],
      element("div", { className: "ways", role: "radiogroup", ariaLabel: "How to plan it" }, Object.entries(WAYS).map(choice)),
      state?.busy && notice("wary", link(state.busy, "A plan of this job"), " is still being made. Until it ends, only a separate job can be made."),
      state && state.job.id !== revises.id && revises.way !== "separate"
        && notice("wary", "This form was not filled from ", link(state.job, "the current plan"), ", but will replace it."),
      state && onBoardNotice(state, revises.way)));
  }

  /** Follows the draft, and what the crew ticks meanwhile. */
  async function show() {
    clearTimeout(timer);
    draw();
    if (!draft.revises) return;
    try {
      state = await readState(draft.revises.id);
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
    }
    draw();
    clearTimeout(timer);
    timer = setTimeout(show, POLL_MS);
  }

  /** Turns the route and the body of a new job into those of the chosen way. */
  function submission(route, request) {
    const { revises } = draft;
    if (!revises) return [route, request];
    if (revises.way === "separate") {
      const isSameName = request.name && request.name === revises.name;
      return [route, isSameName ? { ...request, name: request.name.replace(CHANGED, "").slice(0, LONGEST_NAME) + CHANGED } : request];
    }
    if (request.jobs) throw new Problem(422, "This file holds several orders, which cannot replace one plan. Choose “Make a separate job”.");
    return [`/v1/jobs/${state?.job.id ?? revises.current}/revisions`, { request, afresh: revises.way === "afresh" }];
  }

  return { node, reminder, show, submission };
}
