// Puts together the presentation's words for what is pointed at, and for where the slider stands.

import { capitalised, joined, number } from "../lib/elements.js";

/** Pallets and loose boxes are each numbered among their own sort, as warnings number them. */
export const nameOf = ({ piece, index, pallets }, { noun }) =>
  (piece.is_pallet ? `${piece.is_cage ? "Cage" : "Pallet"} ${number(pallets)}` : `${capitalised(noun)} ${number(index + 1 - pallets)}`);

function positionOf(placed, load, plan) {
  const pastLeft = placed.y < 0 && load.position_past_left;
  return (pastLeft || load.position).replace(/\{(\w)\}/g, (_, axis) => plan.lengthWords(pastLeft ? Math.abs(placed[axis]) : placed[axis]));
}

const rulesOf = ({ marks, stop, rules }) => joined(...marks, stop && `Stop ${stop}`, rules);

export function placementWords(placed, load, plan) {
  const { id, is_pallet, description, size, weight } = placed.piece;
  return joined(`${nameOf(placed, plan)}: ${id}`, is_pallet && description, weight, size, positionOf(placed, load, plan), rulesOf(placed.piece));
}

/** How far the loading has come once `count` placements are in. */
export function progressOf({ placements }, count, { nouns }) {
  const [done, all] = [placements[count - 1]?.pallets ?? 0, placements.at(-1)?.pallets];
  const boxes = `${number(count - done)} of ${number(placements.length - (all ?? 0))}`;
  if (!all) return `${boxes} ${nouns}`;
  const noun = placements.every(({ piece }) => !piece.is_pallet || piece.is_cage) ? "cages" : "pallets";
  return `${number(done)} of ${number(all)} ${noun}${all < placements.length ? `, ${boxes} loose ${nouns}` : ""}`;
}

/** The lines about a box, a deck, an obstacle or a place to secure. The first is their heading. */
export function tooltipOf(thing, load, plan) {
  if (thing.isObstacle) return [`Obstacle ${thing.label}, there before loading`, thing.nature, thing.where];
  if (thing.deed) return [`${thing.label}: ${thing.deed} ${thing.means}`, thing.where];
  const [{ piece }, placed] = [thing, load.placements[thing.index]];
  return [
    joined(piece.letter, piece.name), piece.description, joined(piece.size, piece.weight), rulesOf(piece),
    placed && placed.piece !== piece && `On ${joined(placed.piece.name, placed.piece.description)}`,
    placed && `${nameOf(placed, plan)}, step ${number(placed.step)}: ${positionOf(placed, load, plan)}`,
  ];
}
