// Unpacks the presentation that browser_json.py writes into objects that can be drawn. Lengths are ticks.

import { grouped, number } from "./elements.js";

/** A cylinder's `axis` is numbered as x, y and z are. A box has none. */
export const [ALONG, ACROSS, UP] = [0, 1, 2];

/** The cuboid around a load's hold and what is out of gauge. */
export function wholeOf({ length, width, height, out_of_gauge: reach = undefined }) {
  const { left = 0, right = 0, above = 0 } = reach ?? {};
  return { x: 0, y: -left, z: 0, dx: length, dy: left + width + right, dz: height + above };
}

/** Whether the rear end of a load or a room is a door. */
export const hasDoor = ({ body }) => body?.has_door ?? body?.has_rear_wall ?? true;

/** Keeps each figure on one line with its unit. */
const unbroken = (words) => words.replace(/(\d) /g, "$1\u00a0");

/** With `pieces` and `pallets` as Maps by id, and a load for each of the `containers`. */
export function unpackPlan(presentation) {
  const { pieces, pallets, loads, containers, units, ticks_per_unit, decimals = 4 } = presentation;
  const byId = (things) => new Map(things.map((thing) => [thing.id, thing]));
  return {
    noun: "box", nouns: "boxes", // A crew's phone may have kept a presentation without them.
    ...presentation, pieces: byId(pieces), pallets: byId(pallets), containers: containers.map((load) => loads[load]),
    lengthWords: (ticks) => `${number(Number((ticks / ticks_per_unit).toFixed(decimals)))}\u00a0${units.length}`,
  };
}

/**
 * A load with its `placements`. Each has its `index` in the plan, its `piece`, its `line`, the number
 * of its `step`, and how many `pallets` are in once it is. Each step gets its `boxes` and `places`.
 */
export function unpackLoad(load, { pieces }) {
  const placements = [];
  const due = grouped(load.places, ({ step }) => step);
  const at = (index, figure) => load.grid * load.cuboids[6 * index + figure];
  let pallets = 0;
  const steps = load.steps.map((words, position) => {
    const [start, step] = [placements.length, position + 1];
    const lines = words.lines.map((line) => ({ ...line, text: unbroken(line.text), piece: pieces.get(line.piece) }));
    for (const line of lines) {
      for (let index = placements.length, end = index + line.count; index < end; index++) {
        pallets += Number(line.piece.is_pallet);
        placements.push({
          index, piece: line.piece, line, step, pallets, axis: load.axes?.[index] >= 0 ? load.axes[index] : undefined,
          x: at(index, 0), y: at(index, 1), z: at(index, 2), dx: at(index, 3), dy: at(index, 4), dz: at(index, 5),
        });
      }
    }
    return { ...words, number: step, start, end: placements.length, lines, boxes: placements.slice(start), places: due.get(step) ?? [] };
  });
  return { ...load, placements, steps, obstacles: load.obstacles.map((obstacle) => ({ ...obstacle, isObstacle: true })) };
}

/** The deck and then the boxes of an unpacked pallet whose outer cuboid is `placed`. */
export function palletParts(pallet, placed) {
  const { deck, corner, width } = pallet;
  const bare = { isDeck: true, piece: placed.piece, x: 0, y: 0, z: corner.z, dx: deck.length, dy: deck.width, dz: deck.height,
    walls: pallet.is_cage ? pallet.height - deck.height : 0 };
  return [bare, ...pallet.placements].map((part) => {
    const [x, y, z] = [part.x - corner.x, part.y - corner.y, placed.z + part.z - corner.z];
    const index = placed.index ?? part.index;
    // Swapping x and y alone would mirror a pallet that is turned.
    return placed.dx === pallet.length
      ? { ...part, pallet, index, x: placed.x + x, y: placed.y + y, z }
      : { ...part, pallet, index, x: placed.x + width - y - part.dy, y: placed.y + x, z, dx: part.dy, dy: part.dx,
        axis: [ACROSS, ALONG, UP][part.axis] };
  });
}

/** The boxes and decks to draw of an unpacked load. Each has the `index` of the placement that brings it in. */
export function partsOf(load, plan) {
  if (load.deck) return palletParts(load, { x: 0, y: 0, z: 0, dx: load.length, piece: plan.pieces.get(load.id) });
  const carried = load.picks.filter(([id]) => plan.pallets.has(id));
  const pallets = new Map(carried.map(([id]) => [id, unpackLoad(plan.pallets.get(id), plan)]));
  return load.placements.flatMap((placed) => (placed.piece.is_pallet ? palletParts(pallets.get(placed.piece.id), placed) : placed));
}
