// Keeps unsaved work for the tab, as the key is kept, so that it survives a reload and no more.
// It is compressed, since the browser has room for only a few megabytes.

import { ROOT } from "../lib/address.js";

const PREFIX = `loadplan-edits${ROOT}/`;
let writes = 0;

const through = (bytes, stream) => new Response(new Blob([bytes]).stream().pipeThrough(stream));

/** A promise of the work, or null if there is none. */
export function keptWork(jobId) {
  const text = sessionStorage.getItem(PREFIX + jobId);
  return text && through(Uint8Array.from(text, (byte) => byte.charCodeAt(0)), new DecompressionStream("gzip")).json().catch(() => null);
}

/** Resolves to false if the browser has no room for it. */
export async function keepWork(jobId, work) {
  const turn = ++writes;
  onbeforeunload = (event) => event.preventDefault();
  const bytes = new Uint8Array(await through(JSON.stringify(work), new CompressionStream("gzip")).arrayBuffer());
  try {
    if (turn === writes) sessionStorage.setItem(PREFIX + jobId, Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    return true;
  } catch {
    sessionStorage.removeItem(PREFIX + jobId); // Older work would pass for this.
    return false;
  }
}

/** Of one job, or else of all. */
export function forgetWork(jobId = "") {
  writes += 1;
  onbeforeunload = null;
  for (const name of Object.keys(sessionStorage)) if (name.startsWith(PREFIX + jobId)) sessionStorage.removeItem(name);
}
