// What can be said of the cargo before it is planned: faults in cells, and boxes that fit nothing.

import { CONTAINERS, PALLETS } from "../equipment/equipment-kinds.js";
import { withPreset } from "../jobs/draft-request.js";
import { spanBetween } from "../lib/contour.js";
import { SIDES } from "../lib/units.js";
import { COLUMNS, SIZE_KEYS, asCuboid, cellFault, isCylinder, isFilled, labelOf, readLine, rotationOf, typedCells, volumeOf } from "./cargo-columns.js";

const NOISE = 1e-9;

/** Each way in which a box may stand, as its extents along, across and up. */
function stances(line) {
  const rotation = rotationOf(line);
  if (rotation === "fixed") return [SIDES.map((side) => line[side])];
  const ups = { any: SIDES, upright: ["height"], lying: ["width"] }[rotation] ?? rotation;
  return ups.flatMap((up) => {
    const [one, other] = SIDES.filter((side) => side !== up).map((side) => line[side]);
    return [[one, other, line[up]], [other, one, line[up]]];
  });
}

const isWithin = (extents, room) => extents.every((extent, axis) => !(extent > room[axis] + NOISE));

/** Whether it is within the contour on the floor, or level with a corner at its top or its bottom. */
function isWithinContour([, width, height], contour) {
  if (!contour?.every(([y, z]) => Number.isFinite(y) && Number.isFinite(z))) return true;
  const spans = contour.flatMap(([, z]) => [[z, z + height - NOISE], [z - height + NOISE, z]]).map(([low, high]) => spanBetween(contour, low, high));
  return spans.some(([left, right]) => width <= right - left + NOISE);
}

/** How much more than the hold the cargo may measure. Half of its base must stay on the floor. */
const beyond = ({ width, out_of_gauge: gauge }) => ({ length: 0, width: Math.min(width, 2 * (gauge?.width ?? 0)), height: gauge?.height ?? 0 });

const containerRoom = (container) => ({
  sizes: SIDES.map((side) => Number(container[side]) + Number(beyond(container)[side]) - (container.clearance?.[side] ?? 0)),
  contour: container.contour,
  door: (container.body ?? "box") === "box" ? [Infinity, container.door?.width, container.door?.height] : [],
  payload: container.max_weight,
});

const palletRoom = ({ length, width, height, overhang = 0, max_weight }) =>
  ({ sizes: [length + 2 * overhang, width + 2 * overhang, height], door: [], payload: max_weight });

/** Why a box goes into none of the rooms, or undefined if it goes into one. */
function misfit(line, rooms, noun) {
  if (!rooms.length) return undefined;
  const ways = stances(asCuboid(line));
  const large = rooms.filter(({ sizes, contour }) => ways.some((extents) => isWithin(extents, sizes) && isWithinContour(extents, contour)));
  if (!large.length) return `Too large for any chosen ${noun}`;
  const open = large.filter(({ door }) => ways.some((extents) => isWithin(extents, door)));
  if (!open.length) return `Passes the door of no chosen ${noun}`;
  return open.every(({ payload }) => line.weight > payload) ? `Too heavy for any chosen ${noun}` : undefined;
}

/**
 * Gives `problems`, a Map from a line's index to `{ key, text, isFault }`, and the totals of the sound lines.
 * A fault stops planning. A box that fits nothing would only be left behind. `twoWays` has the cells
 * that read two ways, each with its line's `index`.
 */
export function checkCargo(draft, presets) {
  const rooms = (kind, roomOf) => draft[kind.key].map((line) => roomOf(withPreset(line, kind, draft.units, presets)));
  const [containers, pallets] = [rooms(CONTAINERS, containerRoom), rooms(PALLETS, palletRoom)];
  const hasCylinders = draft.items.some(isCylinder);
  const checked = { problems: new Map(), twoWays: [], lines: 0, boxes: 0, volume: 0, weight: 0, hasStops: false, hasCylinders };
  const [firstUses, unknown] = [new Map(), new Set(draft.reading?.unknown)];
  draft.items.forEach((asTyped, index) => {
    if (!isFilled(asTyped)) return;
    const line = readLine(asTyped, draft.units);
    const typed = typedCells(asTyped, draft.units);
    checked.twoWays.push(...typed.filter(({ choices, is_sure }) => choices && !is_sure).map((cell) => ({ ...cell, index })));
    const twin = firstUses.get(line.id);
    if (line.id !== undefined && twin === undefined) firstUses.set(line.id, index);
    const column = COLUMNS.find((each) => cellFault(line, each, draft.units));
    if (column || twin !== undefined) {
      const article = line.id ?? line.description;
      const text = unknown.has(article) && SIZE_KEYS.every((key) => !(key in line)) ? `${article} is not in the ${draft.master ? "item master" : "library"}`
        : column ? `${labelOf(column, hasCylinders)} ${cellFault(line, column, draft.units)}` : `Line ${twin + 1} has this item too`;
      const { isPending, choices } = typed.find((cell) => cell.column === column) ?? {};
      checked.problems.set(index, { key: column?.key ?? "id", text, isFault: true, isPending, isAsked: Boolean(choices) });
      return;
    }
    const offPallet = misfit(line, line.loose ? [] : pallets, "pallet");
    const text = misfit(line, containers, "container") ?? offPallet;
    if (text) checked.problems.set(index, { key: text === offPallet ? "loose" : "length", text, isFault: false });
    const { quantity = 1, weight = 0 } = line;
    checked.lines += 1;
    checked.boxes += quantity;
    checked.volume += quantity * volumeOf(line);
    checked.weight += quantity * weight;
    checked.hasStops ||= line.stop > 1;
  });
  return checked;
}
