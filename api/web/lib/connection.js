// Fetches whole answers. A connection that is cut, or goes silent, ends in a Problem.

/** A problem document. The status is 0 when there was no answer, or only part of one. */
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

export const cutOff = () => new Problem(0, "The server's answer was cut off.");
const noAnswer = () => new Problem(0, "The server does not answer.");

/** The longest silence while the server only has to send, and while it may be at work. */
export const PATIENCE_MS = { sending: 20_000, working: 120_000 };
/** A browser does not tell how far an upload is, so a slow line is assumed. */
const UPLOAD_BYTES_PER_MS = 10;

/** How often in a row each address was given up on. Each time doubles the patience, so a slow answer comes in the end. */
const silences = new Map();

const sizeOf = (body) =>
  (body instanceof FormData ? [...body.values()].reduce((sum, part) => sum + sizeOf(part), 0) : body?.size ?? body?.length ?? 0);

/**
 * Like `fetch`, but resolves only once all of the answer is here, however long that takes.
 * `patience` is how many milliseconds the server may take to begin it.
 */
export async function fetchWhole(url, { patience = PATIENCE_MS.working, ...options }) {
  const silence = new AbortController();
  const factor = 2 ** Math.min(silences.get(url) ?? 0, 3);
  let timer, response;

  function waitAtMost(milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(() => silence.abort(), milliseconds * factor);
  }

  try {
    const longPoll = 1000 * Number(new URL(url, location.href).searchParams.get("wait"));
    waitAtMost(patience + longPoll + sizeOf(options["body"]) / UPLOAD_BYTES_PER_MS);
    response = await fetch(url, { ...options, signal: AbortSignal.any([silence.signal, options["signal"]].filter(Boolean)) });
    // An answer of unknown length may be made as it is sent.
    const pause = response.headers.has("Content-Length") ? Math.min(patience, PATIENCE_MS.sending) : patience;
    const pieces = [];
    for (const reader = response.body?.getReader(); reader;) {
      waitAtMost(pause);
      const { done, value } = await reader.read();
      if (done) break;
      pieces.push(value);
    }
    silences.delete(url);
    return new Response(pieces.length ? new Blob(pieces, { type: response.headers.get("Content-Type") ?? "" }) : null, response);
  } catch {
    if (silence.signal.aborted) silences.set(url, (silences.get(url) ?? 0) + 1);
    throw response ? cutOff() : noAnswer();
  } finally {
    clearTimeout(timer);
  }
}

/** A browser never fetches a script again that it has failed to, so only a reload mends this. */
export class ScriptProblem extends Problem {
  constructor() {
    super(0, "Part of this page did not arrive.");
  }
}

/** Takes what `import()` gives, and rejects with a ScriptProblem if that does not arrive. */
export function arrived(module) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new ScriptProblem()), 2 * PATIENCE_MS.sending);
    const isLost = (error) => (error instanceof Problem ? error.mayPass : error instanceof TypeError && /module/.test(error.message));
    module.then(resolve, (error) => reject(isLost(error) ? new ScriptProblem() : error)).finally(() => clearTimeout(timer));
  });
}
