// Talks to the API's public routes, with the key if there is one.

import { ROOT, address } from "./address.js";
import { PATIENCE_MS, Problem, cutOff, fetchWhole } from "./connection.js";

export { Problem };

const KEY = `loadplan-key${ROOT}`;
const UNSENT = `loadplan-unsent${ROOT}`;
export const RETRY_MS = 3000;
const ZIP_END = { bytes: 22, mark: "PK\x05\x06" };

export const key = {
  get: () => sessionStorage.getItem(KEY),
  set: (secret) => sessionStorage.setItem(KEY, secret),
  forget: () => sessionStorage.removeItem(KEY),
};

/** Resolves to a whole answer. `options` are those of `fetchWhole`. */
export async function send(path, options = {}) {
  const secret = key.get();
  const headers = { ...(secret && { Authorization: `Bearer ${secret}` }), ...options.headers };
  const response = await fetchWhole(address(path), { ...options, headers });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The server answered ${response.status}.`;
  throw new Problem(response.status, detail, problem.errors);
}

/** Like `send`, for an answer in JSON. */
export async function ask(path, options = {}) {
  return (await send(path, options)).json().catch(() => {
    throw cutOff();
  });
}

export const get = (path) => ask(path, { patience: PATIENCE_MS.sending });

export const sendJson = (method, path, document, headers = {}) =>
  ask(path, { method, headers: { "Content-Type": "application/json", ...headers }, body: JSON.stringify(document) });

export const postJson = (path, document) => sendJson("POST", path, document);

export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

let unanswered = null;

/** Makes a job or a batch. Sent again after its answer was lost, the same one makes nothing twice. */
export async function submitJson(path, document) {
  const sent = JSON.stringify([path, document]);
  if (unanswered?.sent !== sent) unanswered = { sent, key: newKey() };
  const answer = await sendJson("POST", path, document, { "Idempotency-Key": unanswered.key });
  unanswered = null;
  return answer;
}

/** The paths of the cancels that the server has yet to confirm. They outlast a reload. */
const unsent = new Set(JSON.parse(sessionStorage.getItem(UNSENT)) ?? []);
const deliveries = new Map();

/** Hears `change` when a cancel is pressed or settled. */
export const cancels = Object.assign(new EventTarget(), { pending: () => [...unsent] });

function setPending(path, isPending) {
  if (isPending) unsent.add(path);
  else unsent.delete(path);
  try {
    if (unsent.size) sessionStorage.setItem(UNSENT, JSON.stringify([...unsent]));
    else sessionStorage.removeItem(UNSENT);
  } catch {
    // With no room, it is still sent while this page is open.
  }
  cancels.dispatchEvent(new Event("change"));
}

async function deliver(path) {
  setPending(path, true);
  try {
    while (unsent.has(path)) {
      try {
        return await ask(path, { method: "POST", patience: PATIENCE_MS.sending });
      } catch (problem) {
        if (!problem.mayPass) throw problem;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  } finally {
    deliveries.delete(path);
    setPending(path, false);
  }
}

/** A cancel does no harm twice, so it is sent again and again until the server answers. */
export function post(path, body = undefined) {
  // A cancel whose answer was lost must not undo a later retry.
  if (path.endsWith("/retry")) setPending(path.replace(/retry$/, "cancel"), false);
  if (!path.endsWith("/cancel")) return ask(path, { method: "POST", body });
  if (!deliveries.has(path)) deliveries.set(path, deliver(path));
  return deliveries.get(path);
}

/** A plain link could not carry the key. Only a whole file is saved. */
export async function download(path) {
  const response = await send(path).catch((problem) => {
    throw problem.status ? problem : new Problem(0, `${problem.message} Nothing was saved. Try again.`);
  });
  const disposition = response.headers.get("Content-Disposition") ?? "";
  const [, name] = disposition.match(/filename\*=UTF-8''(.+)/) ?? disposition.match(/filename="(.+)"/) ?? [];
  const file = await response.blob();
  // A zip is sent with no length, so behind some proxies only its own end shows that it is whole.
  const isShort = name?.endsWith(".zip") && !(await file.slice(-ZIP_END.bytes).text()).startsWith(ZIP_END.mark);
  if (!name || isShort) throw new Problem(0, `${cutOff().message} Nothing was saved. Try again.`);
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
