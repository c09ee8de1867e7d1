// Whose work this browser keeps, and how it is cleared for the next person.

import { ROOT } from "./address.js";
import { key } from "./api.js";

const OWNER = `loadplan-owner${ROOT}`;
const STORAGES = [sessionStorage, localStorage];
const otherTabs = new BroadcastChannel(OWNER);

export const KEPT_WORDS = "drafts, unsaved edits of plans, pending cancels, and remembered vehicles and lists";

/** Tells keys apart. It outlasts the tab, so it is far too short to give a key away. */
const markOf = (secret) => String([...secret].reduce((mark, letter) => (mark * 131 + letter.charCodeAt(0)) % 65521, 0));

/** A crew's ticks belong to their link, and other names to a service under another path. */
function isOurs(name) {
  const [, kind, rest] = name.match(/^loadplan-([\w-]+)(.*)/) ?? [];
  return kind && !kind.startsWith("crew") && (kind === "edits" ? rest.replace(/\/[^/]*$/, "") : rest) === ROOT;
}

const namesIn = (storage) => Object.keys(storage).filter(isOurs);
const clear = (storage) => namesIn(storage).forEach((name) => storage.removeItem(name));
const isAnothers = (storage, secret) => ![null, markOf(secret)].includes(storage.getItem(OWNER));

export const holdsAnothersWork = (secret) =>
  STORAGES.some((storage) => isAnothers(storage, secret) && namesIn(storage).some((name) => name !== OWNER));

/** Keeps this key, and clears what was kept under another. */
export function takeOver(secret) {
  for (const storage of STORAGES) {
    if (isAnothers(storage, secret)) clear(storage);
    try {
      storage.setItem(OWNER, markOf(secret));
    } catch {
      // The storage is full, or switched off.
    }
  }
  key.set(secret);
}

/** Gives a function that forgets the key in every tab that has it. `stopSaving` is called in each. */
export function keyForgetter(stopSaving) {
  const secret = key.get();

  function forgetHere() {
    const clearOwn = () => STORAGES.filter((storage) => !isAnothers(storage, secret)).forEach(clear);
    stopSaving();
    clearOwn();
    addEventListener("pagehide", clearOwn); // After whatever the page saves as it is left.
    location.reload();
  }

  otherTabs.onmessage = ({ data }) => data === markOf(secret) && forgetHere();
  // Back may bring a page out of the browser's cache, with all that it showed.
  addEventListener("pageshow", ({ persisted }) => persisted && key.get() !== secret && location.reload());
  return () => {
    otherTabs.postMessage(markOf(secret));
    forgetHere();
  };
}
