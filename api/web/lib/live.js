// Keeps the page up to date, and says so when it cannot.

import { Problem } from "./api.js";
import { button } from "./dom.js";

const BUSY_MS = 700;
const IDLE_MS = 5000;

/** Drawing would replace the control between its press and its release, and the click be lost. */
const isBeingPressed = () => document.querySelector("main :is(a, button):active") !== null;

function tell(trouble) {
  Object.assign(document.getElementById("trouble"), { textContent: trouble, hidden: !trouble });
}

/**
 * Draws what `read` gives, whenever it changes. It reads often while `isBusy`, and outlasts an
 * outage. Resolves after the first drawing, to a function that refreshes at once.
 */
export async function follow({ read, draw, isBusy }) {
  let timer;
  let drawn;
  let isBehind = false;
  let turn = Promise.resolve();

  async function update() {
    const state = await read();
    const text = JSON.stringify(state);
    if (text !== drawn && !(drawn && isBeingPressed())) {
      await draw(state);
      drawn = text;
    }
    if (isBehind) tell("");
    isBehind = false;
    const isUrgent = text !== drawn || (isBusy(state) && !document.hidden);
    timer = setTimeout(refresh, isUrgent ? BUSY_MS : IDLE_MS);
  }

  function fallBehind(error) {
    if (!(error instanceof Problem)) throw error;
    if (error.status === 401) return location.reload();
    isBehind = true;
    tell(error.mayPass ? `${error.message} This page keeps trying.` : error.message);
    if (error.mayPass) timer = setTimeout(refresh, IDLE_MS);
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
  const attempt = () => {
    tell("");
    return act();
  };
  return button(text, ({ currentTarget }) => whileBusy(currentTarget, attempt, ({ message }) => tell(message)), properties);
}
