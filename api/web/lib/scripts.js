// Loads classic scripts when they are first needed.

import { address } from "./address.js";
import { Problem } from "./api.js";
import { element } from "./dom.js";

const loading = new Map();

function load(src) {
  return new Promise((onload, fail) => {
    const onerror = () => fail(new Problem(0, "The 3D view could not be loaded."));
    document.head.append(element("script", { src: address(src), async: false, onload, onerror }));
  });
}

/** Fetches them side by side, and runs them in their order. */
export async function loadScripts(sources) {
  for (const src of sources) if (!loading.has(src)) loading.set(src, load(src));
  const outcomes = await Promise.allSettled(sources.map((src) => loading.get(src)));
  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  if (!failure) return;
  // The scripts after one that is missing have run without it, so the next try takes them again.
  for (const src of sources.slice(outcomes.indexOf(failure))) loading.delete(src);
  throw failure.reason;
}
