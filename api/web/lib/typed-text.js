// What a typed text means. Only the server knows how figures, yes and no are written, so this asks it.
//
// A draft keeps every text as it was typed. The answers are kept here, beside it.

import { Problem, postJson } from "./api.js";

const GATHER_MS = 100;
const RETRY_MS = 3000;
const MARK = new Intl.NumberFormat(navigator.language).format(0.5).includes(",") ? "comma" : "point";
const PENDING = { isPending: true, fault: "is not read yet" };

const known = new Map();
const wanted = new Map();
let turn = Promise.resolve();
let timer;

/** Hears `read` after each try to read texts. `trouble` says why the last try failed, if it did. */
export const reader = Object.assign(new EventTarget(), { trouble: "" });

/** What a draft holds for a figure's text. Plain digits need no reading. */
export const asTyped = (text) => (/^-?\d{1,15}$/.test(text) ? Number(text) : text || undefined);

/** A value as it would be typed in this browser: with its decimal mark, and no separator of thousands. */
export const written = (value) => (typeof value === "number" && MARK === "comma" ? String(value).replace(".", ",") : String(value ?? ""));

async function askServer() {
  if (!wanted.size) return;
  const asked = [...wanted.values()];
  const texts = {};
  for (const { kind, text } of asked) (texts[kind] ??= []).push(text);
  try {
    const { readings } = await postJson("/v1/form/texts", { texts, decimal: MARK });
    for (const [kind, list] of Object.entries(texts)) list.forEach((text, at) => known.set(`${kind} ${text}`, readings[kind][at]));
    for (const { kind, text } of asked) wanted.delete(`${kind} ${text}`);
    reader.trouble = "";
  } catch (problem) {
    reader.trouble = problem.message;
    askIn(RETRY_MS);
    throw problem;
  } finally {
    reader.dispatchEvent(new Event("read"));
  }
}

/** Resolves once every text that has been asked about is read. Rejects with a Problem in an outage. */
export function allRead() {
  turn = turn.then(askServer, askServer);
  return turn;
}

function askIn(milliseconds) {
  timer ??= setTimeout(() => {
    timer = undefined;
    allRead().catch((error) => error instanceof Problem || reportError(error));
  }, milliseconds);
}

/**
 * A text's `value`, its `choices` by decimal mark if it reads two ways, or its `fault`. Until the server has
 * answered, it `isPending`. `kind` is a unit, "count", "number", "rotation", or the name of a flag.
 */
export function readingOf(text, kind) {
  const reading = known.get(`${kind} ${text}`);
  if (reading) return reading.choices && reading.value === undefined ? { ...reading, fault: "reads two ways" } : reading;
  wanted.set(`${kind} ${text}`, { kind, text });
  askIn(GATHER_MS);
  return PENDING;
}

/** What a draft's entry stands for. A text without a meaning stays as it is. */
export function meaningOf(entry, kind) {
  if (typeof entry !== "string") return entry;
  const { value, fault } = readingOf(entry, kind);
  return fault ? entry : value;
}

/** The decimal marks that a reading could still be given, each with its value, the larger first. */
export const alternatives = ({ choices = {}, value }) =>
  Object.entries(choices).filter(([, each]) => each !== value).sort(([, one], [, other]) => other - one);
