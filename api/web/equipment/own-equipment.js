// The containers and pallets of one's own sizes, which this browser remembers.

import { convertedFields } from "../lib/fields.js";
import { storeList, storedList } from "../lib/stored-lists.js";
import { allRead, written } from "../lib/typed-text.js";
import { SIDES } from "../lib/units.js";

const MOST_KEPT = 30;

export const remembered = (kind) => storedList(kind.key);
const store = (kind, lines) => storeList(kind.key, lines, MOST_KEPT);

const sizeWords = (line) => `${SIDES.map((side) => written(line[side])).join(" × ")} ${line.units.length}`;

/** Another name, size or payload makes another vehicle. What the earlier one left open may be filled in. */
const isSame = (earlier, line) =>
  sizeWords(earlier) === sizeWords(line) && ["id", "max_weight"].every((key) => [undefined, line[key]].includes(earlier[key]));

const asRead = (kind, line) => ({ ...convertedFields(line, kind.fields, line.units, line.units), units: { ...line.units } });
const isWhole = (line) => SIDES.every((side) => typeof line[side] === "number") && typeof line.max_weight !== "string";
const without = (kind, own) => remembered(kind).filter((earlier) => !isSame(earlier, own));

/** The remembered lines, oldest first, and `present`: this line as the last of them, if it is a whole one of own sizes. */
export function ownLines(kind, line) {
  const own = !line.preset && asRead(kind, line);
  return own && isWhole(own) ? { lines: [...without(kind, own), own], present: own } : { lines: remembered(kind), present: undefined };
}

/** Keeps the line as it is now, once its figures are read. */
export async function remember(kind, line) {
  if (line.preset) return;
  const typed = structuredClone(line);
  if (!isWhole(asRead(kind, typed))) await allRead().catch(() => {}); // In an outage, the draft still has it.
  store(kind, ownLines(kind, typed).lines);
}

export const forget = (kind, line) => store(kind, without(kind, asRead(kind, line)));

/** With its figures, if one of the `others` has the same name. */
export function ownName(line, others = []) {
  const name = line.id || sizeWords(line);
  if (others.every((other) => other === line || (other.id || sizeWords(other)) !== name)) return name;
  return [line.id, sizeWords(line), line.max_weight && `${written(line.max_weight)} ${line.units.weight}`].filter(Boolean).join(", ");
}
