// A job's plan, to change by hand: the editor, and what it asks of the server.

import { keptForm, keptSteps, laterPlan, savedPlan, sentForm, withHold } from "../editing/edited-plan.js";
import { forgetWork, keepWork, keptWork } from "../editing/kept-work.js";
import { workbench } from "../editing/workbench.js";
import { address } from "../lib/address.js";
import { Problem, ask as askServer, get } from "../lib/api.js";
import { actions, button, element, fill, heading, notice } from "../lib/dom.js";
import { follow, leaveFor, whileBusy } from "../lib/live.js";
import { count, nameOf } from "../lib/words.js";

const KEPT = "Your changes are still here.";

const jobLink = (id, text) => element("a", { href: address(`/jobs/${id}`) }, text);

function ask(path, document, { signal = null, headers = {} } = {}) {
  const options = { method: "POST", body: JSON.stringify(document), signal, headers: { "Content-Type": "application/json", ...headers } };
  return askServer(path, options);
}

export async function showEditor(main, id) {
  const path = `/v1/jobs/${id}`;
  const job = await get(path);
  const title = element("div", {}, heading(`Edit ${nameOf("Job", job)}`), jobLink(id, "Back to the job"));
  if (!job.finished_at || !job.summary) return fill(main, title, notice("wary", "Only the plan of a job that has ended can be edited."));
  const [editable, kept] = await Promise.all([get(`${path}/editor`), keptWork(id)]);
  if (!editable.kinds.length) return fill(main, title, notice("wary", "This plan has no containers, and the editor moves cargo only in those."));

  const withRoom = (plan) => (plan.holds.length ? plan : withHold(plan, plan.kinds[0]));
  const saved = withRoom(savedPlan(editable));
  const news = element("div", { role: "alert" });
  const tell = (kind, ...words) => fill(news, notice(kind, words));
  // Saving again after a lost answer must not make a second revision.
  let attempt;

  const bench = workbench(saved, {
    review: (plan, shown, signal) => ask(`${path}/editor/review`, { ...sentForm(plan, saved), shown }, { signal }),
    onPlan: async (plan) => {
      attempt = crypto.getRandomValues(new Uint32Array(4)).join("-");
      undo.ariaDisabled = String(!editor.past.length);
      redo.ariaDisabled = String(!editor.future.length);
      save.disabled = discard.disabled = plan === saved;
      fill(news);
      if (plan === saved) forgetWork(id);
      else if (!await keepWork(id, keptForm(editor, saved))) tell("wary", "The browser has no room to keep these changes. Save them before you reload.");
    },
  });
  const { editor } = bench;

  async function planTheRest(anew) {
    editor.drop();
    const stopping = new AbortController();
    const stop = button("Stop", () => stopping.abort(), { className: "link" });
    tell("", "Planning the rest around what is pinned or on board… ", stop);
    bench.node.inert = buttons.inert = true;
    stop.focus();
    try {
      const result = await ask(`${path}/editor/rest?anew=${anew}`, sentForm(editor.plan, saved), { signal: stopping.signal });
      const plan = withRoom(laterPlan(result, saved));
      const [before, after] = [editor.plan, plan].map((each) => JSON.stringify(sentForm(each, saved).containers));
      if (before === after) tell("", "Planning the rest changed nothing: it found no way to load more, or at less cost.");
      else editor.commit(plan, `The rest is planned, in ${count(result.containers.length, "container")}. Undo brings back what you had.`);
    } catch (error) {
      if (stopping.signal.aborted) fill(news);
      else if (error instanceof Problem) tell("bad", `${error.message} ${KEPT}`);
      else throw error;
    } finally {
      bench.node.inert = buttons.inert = false;
      bench.focus();
    }
  }

  async function tellOfNewer(words) {
    const { current, revisions } = await get(`${path}/revisions`);
    if (revisions.some(({ finished_at }) => !finished_at)) return tell("wary", `Someone else is revising this plan just now. ${KEPT} Save when they have finished.`);
    if (current === id) return;
    const newer = Object.assign(jobLink(current, "See the newer plan"), { target: "_blank" });
    tell("wary", `Someone else has revised this plan. ${words} `, newer, " · ",
      button("Save mine in its place", ({ currentTarget }) => saveOver(current, currentTarget), { className: "link" }));
  }

  function saveOver(target, control) {
    const store = async () => {
      editor.drop();
      const headers = { "Idempotency-Key": `${attempt}-${target}` };
      const revision = await ask(`${path}/editor/revision?replaces=${target}`, sentForm(editor.plan, saved), { headers });
      forgetWork(id);
      await leaveFor(address(`/jobs/${revision.id}`));
    };
    return whileBusy(control, store, ({ status, message }) => {
      if (status !== 422) tell("bad", `Not saved. ${message} ${KEPT}`);
      else if (target === id) tell("bad", `Not saved, since the plan breaks a rule. ${KEPT} Mend the problems that are listed, or choose Plan the rest.`);
      else tell("bad", `Not saved, since your plan breaks a rule of the newer one: its cargo, or what is on board, may differ. ${KEPT} `, jobLink(target, "See the newer plan"));
      if (status === 422) bench.check();
      if (status === 409) tellOfNewer(`Yours is not saved. ${KEPT}`).catch(() => {});
    });
  }

  const undo = button("Undo", editor.undo, { title: "Ctrl+Z" });
  const redo = button("Redo", editor.redo, { title: "Ctrl+Y" });
  const discard = button("Start over", () => editor.commit(saved, "This is the saved plan. Undo brings back your changes."));
  const save = button("Save as a revision", () => saveOver(id, save), { className: "primary" });
  const rest = button("Plan the rest", () => planTheRest(false), { title: "Keeps what is pinned or on board, and moves as few other boxes as it can" });
  const anew = button("Rebuild around the pins", () => planTheRest(true), { title: "Keeps only what is pinned or on board, and lays everything else out anew" });
  const buttons = actions(undo, redo, discard, editable.can_plan && [rest, anew], save);

  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || buttons.inert || document.activeElement.matches("[type=search], dialog *")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? editor.redo : editor.undo)();
  });
  // The first count is read before the first review, so that no tick falls between the two.
  let isOpen = false;
  await follow({
    read: async () => (await get(`${path}/on_board`)).containers,
    isBusy: () => false,
    draw: () => {
      if (!isOpen) return;
      bench.check();
      editor.tell("What is on board has changed.");
    },
  });
  isOpen = true;
  main.classList.add("editing");
  fill(main, element("header", { className: "job-head" }, title, buttons, bench.totals), news, bench.node);
  if (kept) editor.resume(laterPlan(kept, saved), keptSteps(kept, saved), "Your unsaved changes are back.");
  else bench.update();
  bench.focus();
  if (job.replaced_by) await tellOfNewer("You are editing an earlier one.");
}
