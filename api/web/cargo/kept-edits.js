// Joins a new reading of a file with what the user has done to the table since the last.

import { UNITS, convert, shortened } from "../lib/units.js";
import { COLUMNS, MEASURED, isFilled, roundsUp, setCell, withoutRow } from "./cargo-columns.js";

const rounded = (value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value);
const isEqual = (one, other) => String(rounded(one)) === String(rounded(other));

function scaled(line, scale) {
  const figures = MEASURED.filter(({ path, kind }) => rounded(scale[kind] ?? 1) !== 1 && typeof line[path] === "number");
  return { ...line, ...Object.fromEntries(figures.map(({ path, kind }) => [path, shortened(line[path] * scale[kind], kind, roundsUp(path))])) };
}

/**
 * `earlier` and `later` are the two readings, with their `units` and `items`. The `key` of a line finds it in both.
 * The draft's reading has the `scale` by which the user has converted each measure since.
 */
export function withEdits(draft, earlier, later, key) {
  const [units, { scale: before = {} }, scale] = [{ ...draft.units }, draft.reading, {}];
  for (const kind of Object.keys(UNITS)) {
    if (before[kind]) scale[kind] = convert(before[kind], kind, later.units, earlier.units);
    else if (later.units[kind] !== earlier.units[kind]) units[kind] = later.units[kind];
  }
  const read = new Map(earlier.items.map((line) => [line.row, scaled(line, before)]));
  const fresh = new Map(later.items.map((line) => [line[key], scaled(line, scale)]));
  let hasEdits = draft.items.filter(isFilled).length !== read.size;
  const items = draft.items.filter(isFilled).flatMap((line) => {
    const old = read.get(line.row);
    const edited = COLUMNS.filter((column) => !isEqual(line[column.key], old?.[column.key]));
    const next = old && fresh.get(old[key]);
    hasEdits ||= edited.length > 0;
    if (!next) return edited.length ? [withoutRow(line)] : [];
    for (const column of edited) setCell(next, column.key, line[column.key]);
    return [next];
  });
  // A line that was read before, and is not in the table, was removed by the user.
  for (const line of earlier.items) fresh.delete(line[key]);
  return { units, items: [...items, ...fresh.values()], scale, hasEdits };
}
