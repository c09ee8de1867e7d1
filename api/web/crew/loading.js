// The crew's plan and ticks, kept in step with the server over a connection that comes and goes.
//
// A tick counts the plan that was on the screen. So every tick is sent before a newer plan is taken,
// and that plan is taken only together with what the server says must come off.

import { Problem, ask as askServer } from "../lib/api.js";
import { storeOf } from "./store.js";

const POLL_MS = 3000;
const PATIENCE_MS = { ticks: 10_000, plan: 30_000 };

const nothingKnown = () => ({
  /** The plan that the rest counts, and the last one of whose changes the crew has been told. */
  revision: null, seen: null,
  /** As the server last said. */
  containers: [], take_off: [],
  /** Ticks still to send, by a container's index: every count that it has had here since, the latest last. */
  unsent: {}, takenOff: [],
  /** What the crew has yet to read: the `changes` of so many `revisionsSince`, and whether ticks `wereLost`. */
  news: null,
  /** Whether the server has a newer plan, which is still to be fetched. */
  isOutdated: false,
});

/** `onChange` is called whenever something may have changed. */
export function crewLoading(secret, onChange) {
  const store = storeOf(secret);
  const state = { ...nothingKnown(), ...store.ticks() };
  let plan = store.plan();
  let link = "connecting"; // or online, offline, waiting, withdrawn
  let [isKept, timer, turn] = [true, 0, Promise.resolve()];

  const hasUnsent = () => Object.keys(state.unsent).length + state.takenOff.length > 0;
  const countOf = (at) => state.unsent[at]?.at(-1) ?? state.containers[at];

  function changed() {
    isKept = store.saveTicks(state);
    onChange();
  }

  function ask(path, patience, body = undefined) {
    const headers = { Authorization: `Bearer ${secret}`, ...(body && { "Content-Type": "application/json" }) };
    return askServer(`/v1/crew/${path}`, { headers, method: body ? "PUT" : "GET", body: JSON.stringify(body), patience });
  }

  /** A tick that waited must not undo what another phone or the planner has ticked beyond it. */
  function dropOvertaken({ containers }) {
    for (const [at, counts] of Object.entries(state.unsent)) {
      if (containers[at] > counts.at(-1) && !counts.includes(containers[at])) delete state.unsent[at];
    }
  }

  async function sendTicks(answer) {
    const containers = state.containers.map((_, at) => state.unsent[at]?.at(-1) ?? null);
    const takenOff = [...state.takenOff];
    try {
      answer = await ask("on_board", PATIENCE_MS.ticks, { revision: state.revision, containers, taken_off: takenOff });
    } catch (problem) {
      if (problem.status !== 409 && problem.status !== 422) throw problem;
      state.news = { ...state.news, wereLost: true };
    }
    containers.forEach((count, at) => {
      if (count === null) return;
      state.containers[at] = count;
      if (countOf(at) === count) delete state.unsent[at];
    });
    state.take_off = state.take_off.filter(({ id }) => !takenOff.includes(id));
    state.takenOff = state.takenOff.filter((id) => !takenOff.includes(id));
    return answer;
  }

  async function takePlan(answer) {
    state.isOutdated = answer.revision !== state.revision;
    changed();
    const { revision, presentation, changes, revisions_since } = await ask(`presentation${state.seen ? `?since=${state.seen}` : ""}`, PATIENCE_MS.plan);
    if (revision !== answer.revision || (state.isOutdated && hasUnsent())) return false;
    if (state.isOutdated && (changes || state.revision)) state.news = { ...state.news, changes, revisionsSince: revisions_since, isNewPlan: true };
    else state.seen ??= revision;
    store.savePlan(plan = { revision, presentation });
    return true;
  }

  async function exchange() {
    let answer = await ask("on_board", PATIENCE_MS.ticks);
    if (answer.revision === state.revision) dropOvertaken(answer);
    if (hasUnsent()) answer = await sendTicks(answer);
    const isNew = answer.revision !== state.revision || answer.revision !== plan?.revision;
    if (isNew && !(await takePlan(answer))) return exchange();
    Object.assign(state, { take_off: [], isOutdated: false }, answer);
    link = "online";
  }

  function failed(problem) {
    if (!(problem instanceof Problem)) throw problem;
    link = { 401: "withdrawn", 409: "waiting" }[problem.status] ?? "offline";
    if (link !== "withdrawn") return;
    plan = null;
    store.forgetPlan();
  }

  function sync() {
    turn = turn.then(() => clearTimeout(timer)).then(exchange).catch(failed).finally(() => {
      if (link !== "withdrawn") timer = setTimeout(sync, POLL_MS);
      changed();
    });
  }

  function tick(at, count) {
    state.unsent[at] = [...state.unsent[at] ?? [state.containers[at]], count];
    changed();
    sync();
  }

  function confirmTakenOff(id) {
    state.takenOff.push(id);
    changed();
    sync();
  }

  function readNews() {
    Object.assign(state, { news: null, seen: state.revision });
    changed();
  }

  /** All that the page shows. */
  const now = () => ({
    link, isKept, news: state.news, isOutdated: state.isOutdated, hasUnsent: hasUnsent(),
    revision: state.revision,
    presentation: plan?.revision === state.revision ? plan.presentation : null,
    counts: state.containers.map((_, at) => countOf(at)),
    takeOff: state.take_off.filter(({ id }) => !state.takenOff.includes(id)),
  });

  addEventListener("online", sync);
  // Another tab with this link has ticked, and this one must not write over that.
  addEventListener("storage", () => {
    if (link === "online" || link === "withdrawn") return;
    Object.assign(state, store.ticks());
    if (plan?.revision !== state.revision) plan = store.plan();
    onChange();
  });
  return { now, sync, tick, confirmTakenOff, readNews };
}
