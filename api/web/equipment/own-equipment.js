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
export const isSame = (earlier, line) =>
  sizeWords(earlier) === sizeWords(line) && ["id", "max_weight"].every((key) => [undefined, line[key]].includes(earlier[key]));

/** Keeps the line as it is now, once its figures are read. */
export async function remember(kind, line) {
  if (line.preset) return;
  const typed = structuredClone(line);
  const read = () => ({ ...convertedFields(typed, kind.fields, typed.units, typed.units), units: typed.units });
  const isWhole = (each) => SIDES.every((side) => typeof each[side] === "number") && typeof each.max_weight !== "string";
  if (!isWhole(read())) await allRead().catch(() => {}); // In an outage, the draft still has it.
  const own = read();
  if (isWhole(own)) store(kind, [...remembered(kind).filter((earlier) => !isSame(earlier, own)), own]);
}

export function forget(kind, line) {
  store(kind, remembered(kind).filter((earlier) => !isSame(earlier, line)));
}

/** With its figures, if one of the `others` has the same name. */
export function ownName(line, others = []) {
  const name = line.id || sizeWords(line);
  if (others.every((other) => other === line || (other.id || sizeWords(other)) !== name)) return name;
  return [line.id, sizeWords(line), line.max_weight && `${written(line.max_weight)} ${line.units.weight}`].filter(Boolean).join(", ");
}
