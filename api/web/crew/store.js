// What the phone keeps of one link: the plan, and the ticks. Both outlast a reload and the tab.

import { ROOT } from "../lib/address.js";

const [PLANS, TICKS] = [`loadplan-crew-plan${ROOT}#`, `loadplan-crew-ticks${ROOT}#`];

function read(key) {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

/** If there is no room, the plans make way: they can be fetched again, and ticks cannot. */
function write(key, value, mayClear = true) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return mayClear && forget(PLANS) && write(key, value, false);
  }
}

function forget(prefix) {
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(prefix)) localStorage.removeItem(key);
    return true;
  } catch {
    return false;
  }
}

/** Saving gives false if the browser has no room, or forbids it. */
export const storeOf = (secret) => ({
  plan: () => read(PLANS + secret),
  savePlan: (plan) => write(PLANS + secret, plan),
  forgetPlan: () => forget(PLANS + secret),
  ticks: () => read(TICKS + secret),
  saveTicks: (ticks) => write(TICKS + secret, ticks),
});
