// Talks to the API's public routes, with the key if there is one.

import { ROOT, address } from "./address.js";

const KEY = `loadplan-key${ROOT}`;

export const key = {
  get: () => sessionStorage.getItem(KEY),
  set: (secret) => sessionStorage.setItem(KEY, secret),
  forget: () => sessionStorage.removeItem(KEY),
};

/** A problem document. The status is 0 when there was no answer. */
export class Problem extends Error {
  constructor(status, detail, faults = []) {
    super(detail);
    this.status = status;
    this.faults = faults;
  }

  get mayPass() {
    return this.status === 0 || this.status >= 500;
  }
}

export async function send(path, options = {}) {
  const secret = key.get();
  const headers = { ...(secret && { Authorization: `Bearer ${secret}` }), ...options.headers };
  const response = await fetch(address(path), { ...options, headers }).catch(() => {
    throw new Problem(0, "The server does not answer.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The server answered ${response.status}.`;
  throw new Problem(response.status, detail, problem.errors);
}

export const get = async (path) => (await send(path)).json();

export const post = async (path, body) => (await send(path, { method: "POST", body })).json();

export async function postJson(path, document) {
  const headers = { "Content-Type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(document) })).json();
}

/** A plain link could not carry the key. */
export async function download(path) {
  const response = await send(path);
  const disposition = response.headers.get("Content-Disposition");
  const [, name] = disposition.match(/filename\*=UTF-8''(.+)/) ?? disposition.match(/filename="(.+)"/);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
