// The containers and pallets of the owner's library, as lines of a draft.

import { isAlike } from "../jobs/draft.js";
import { Problem, get, send } from "../lib/api.js";
import { convertedFields } from "../lib/fields.js";
import { storeList, storedList } from "../lib/stored-lists.js";
import { written } from "../lib/typed-text.js";
import { SIDES } from "../lib/units.js";
import { CONTAINERS, PALLETS } from "./equipment-kinds.js";

const saved = new Map([[CONTAINERS, []], [PALLETS, []]]);

/** Hears `change` when the lists have changed. `trouble` says why they could not be read, if so. */
export const library = Object.assign(new EventTarget(), { trouble: "" });

/** A library's entry as a line, or a line as an entry: its figures as they were read, in its own units. */
export const asEntry = (kind, line) =>
  ({ id: line.id, preset: line.preset, ...convertedFields(line, kind.fields, line.units, line.units), units: { ...line.units } });

/** The library's lines, and those of this browser that the library has not taken. */
export const remembered = (kind) => [...saved.get(kind), ...storedList(kind.key)];

const sizeWords = (line) => `${SIDES.map((side) => written(line[side])).join(" × ")} ${line.units.length}`;

/** With its figures, if one of the `others` has the same name. */
export function ownName(line, others = []) {
  const name = line.id || sizeWords(line);
  if (others.every((other) => other === line || (other.id || sizeWords(other)) !== name)) return name;
  return [line.id, sizeWords(line), line.max_weight && `${written(line.max_weight)} ${line.units.weight}`].filter(Boolean).join(", ");
}

const isPartOf = (part, whole) =>
  (part?.constructor === Object ? Object.keys(part).every((key) => isPartOf(part[key], whole?.[key])) : isAlike(part, whole));

/** The remembered line that this one is. It may add to it, say, a cost. */
export function rememberedAs(kind, line) {
  const entry = asEntry(kind, line);
  return remembered(kind).find((each) => each.preset === entry.preset && isPartOf(each, entry));
}

export const isSaved = (kind, line) => saved.get(kind).some((each) => isAlike(each, asEntry(kind, line)));

/** The library's entry of this name as it is now, since a colleague may have saved one. */
export const entryNamed = async (kind, id) => (await get(`/v1/library/${kind.key}?${new URLSearchParams({ id })}`)).entries[0];

/** Adds the entry to the library, or replaces the one of its name. */
export async function save(kind, entry) {
  const request = { method: "PUT", headers: { "Content-Type": "application/json" }, body: JSON.stringify(entry) };
  await send(`/v1/library/${kind.key}/${encodeURIComponent(entry.id)}`, request);
  saved.set(kind, [...saved.get(kind).filter(({ id }) => id !== entry.id), asEntry(kind, entry)]);
  library.dispatchEvent(new Event("change"));
}

export const forgetInBrowser = (kind, isMeant) => storeList(kind.key, storedList(kind.key).filter((line) => !isMeant(line)));

async function read(kind) {
  const lines = [];
  let cursor;
  do {
    const { entries, next } = await get(`/v1/library/${kind.key}${cursor ? `?${new URLSearchParams({ cursor })}` : ""}`);
    lines.push(...entries.map((entry) => asEntry(kind, entry)));
    cursor = next;
  } while (cursor);
  saved.set(kind, lines);
}

/** Moves a line that this browser has stored into the library. If its name is another's there, it gets a number. */
async function moveToLibrary(kind, line) {
  const named = (turn) => ({ ...line, id: `${ownName(line)}${turn > 1 ? ` (${turn})` : ""}` });
  let turn = 1;
  while (saved.get(kind).some(({ id }) => id === named(turn).id) && !isSaved(kind, named(turn))) turn += 1;
  try {
    if (!isSaved(kind, named(turn))) await save(kind, named(turn));
    forgetInBrowser(kind, (each) => isAlike(each, line));
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem; // A line that is refused stays on offer, to be mended.
  }
}

async function load(kind) {
  try {
    await read(kind);
    for (const line of storedList(kind.key).toReversed()) await moveToLibrary(kind, line);
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
    library.trouble = problem.message;
  }
  library.dispatchEvent(new Event("change"));
}

/** Resolves once the lists are read, or could not be. */
export const libraryRead = Promise.all([CONTAINERS, PALLETS].map(load));
