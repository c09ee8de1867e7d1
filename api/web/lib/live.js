// Keeps the page up to date, and says so when it cannot.

import { Problem, RETRY_MS, cancels, get, post } from "./api.js";
import { PATIENCE_MS, ScriptProblem } from "./connection.js";
import { button } from "./dom.js";

const BUSY_MS = 700;
const IDLE_MS = 5000;

/** Drawing would replace the control between its press and its release, and the click be lost. */
const isBeingPressed = () => document.querySelector("main :is(a, button):active") !== null;

/** What the banner says, by who says it, so that one part's recovery hides no other's trouble. */
const troubles = new Map();

function tell(source, trouble) {
  if (trouble) troubles.set(source, trouble);
  else troubles.delete(source);
  const [banner, text] = [document.getElementById("trouble"), [...new Set(troubles.values())].join(" ")];
  if (banner.textContent !== text) Object.assign(banner, { textContent: text, hidden: !text });
}

function tellOfCancels() {
  const { length } = cancels.pending();
  const what = length === 1 ? "Your cancel is pending. It is" : `Your ${length} cancels are pending. They are`;
  tell(cancels, length && `${what} sent as soon as the server answers, if this tab stays open.`);
}

/** Sends the cancels that an earlier page left pending, and from now on shows those that have to wait. */
export function resumeCancels() {
  cancels.addEventListener("change", () => (troubles.has(cancels) ? tellOfCancels() : setTimeout(tellOfCancels, BUSY_MS)));
  for (const path of cancels.pending()) post(path).catch(({ message }) => tell("action", `The cancel was refused. ${message}`));
}

/** For a page that has not arrived whole. */
export function reloadWhenBack() {
  setTimeout(() => get("/v1/server").then(() => location.reload(), reloadWhenBack), RETRY_MS);
}

/**
 * Draws what `read` gives, whenever it changes. It reads often while `isBusy`, and outlasts an
 * outage. Resolves after the first drawing, to a function that refreshes at once.
 */
export async function follow({ read, draw, isBusy }) {
  let timer;
  let drawn;
  let turn = Promise.resolve();

  async function update() {
    const state = await read();
    const text = JSON.stringify(state);
    if (text !== drawn && !(drawn && isBeingPressed())) {
      await draw(state);
      drawn = text;
    }
    tell(refresh, "");
    const isUrgent = text !== drawn || (isBusy(state) && !document.hidden);
    timer = setTimeout(refresh, isUrgent ? BUSY_MS : IDLE_MS);
  }

  function fallBehind(error) {
    if (!(error instanceof Problem)) throw error;
    if (error.status === 401) return location.reload();
    tell(refresh, error.mayPass ? `${error.message} This page keeps trying.` : error.message);
    if (error instanceof ScriptProblem) reloadWhenBack();
    else if (error.mayPass) timer = setTimeout(refresh, RETRY_MS);
  }

  function refresh() {
    turn = turn.then(() => clearTimeout(timer)).then(update).catch(fallBehind);
    return turn;
  }

  await update();
  return refresh;
}

/** Shows that the control is at work, and ignores it meanwhile. `onProblem` hears why the server refused. */
export async function whileBusy(control, act, onProblem) {
  if (control.ariaBusy) return;
  control.ariaBusy = "true";
  try {
    await act();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    onProblem(error);
  } finally {
    control.ariaBusy = null;
  }
}

/** Goes to another page, and resolves only on a return from it. Until then a busy control stays busy. */
export function leaveFor(url) {
  location.assign(url);
  return new Promise((resolve) => addEventListener("pageshow", resolve, { once: true }));
}

/** A button that shows when it is at work, and why it failed. */
export function actionButton(text, act, properties) {
  async function attempt() {
    tell("action", "");
    const timer = setTimeout(() => tell(attempt, "This takes long. The page is still waiting for the server."), PATIENCE_MS.sending);
    try {
      await act();
    } finally {
      clearTimeout(timer);
      tell(attempt, "");
    }
  }

  return button(text, ({ currentTarget }) => whileBusy(currentTarget, attempt, ({ message }) => tell("action", message)), properties);
}
