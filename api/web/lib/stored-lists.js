// Short lists that this browser remembers. The page works without them, so a refusal is no error.

import { ROOT } from "./address.js";

const keyOf = (name) => `loadplan-${name}${ROOT}`;

export function storedList(name) {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name))) ?? [];
  } catch {
    return [];
  }
}

/** Keeps the last `most` entries, or all. */
export function storeList(name, entries, most = Infinity) {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(entries.slice(-most)));
  } catch {
    // The storage is full, or switched off.
  }
}
