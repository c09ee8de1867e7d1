// What the planner's page, the paper and the crew's page all say of a change, and of what is on board.

// Not from lib/words.js, which asks the server for its units: the crew's page must open without it.
import { number } from "../../view/lib/elements.js";

const MOST_NAMED = 12;

function some(names) {
  const more = names.length - MOST_NAMED;
  return [...names.slice(0, MOST_NAMED), ...(more > 0 ? [`and ${number(more)} more`] : [])].join(", ");
}

/** Sentences for the answer of `/changes`. */
export function changeWords({ added, dropped, moved, containers, gone }) {
  const items = (counts) => some(Object.entries(counts).map(([item, amount]) => `${number(amount)} × ${item}`));
  const numbers = (name) => some(containers.map((each, index) => name(each, index + 1)).filter(Boolean));
  const parts = Object.entries({
    "Added": items(added),
    "Dropped": items(dropped),
    "Moved": items(moved),
    "Containers that changed": containers.length > 1 && numbers(({ was, changed }, now) => was && changed && now),
    "New containers": numbers(({ was }, now) => !was && now),
    "Containers with a new number": numbers(({ was }, now) => was && was !== now && `${was} is now ${now}`),
    "Containers no longer used, by their earlier number": some(gone),
  }).filter(([, words]) => words).map(([label, words]) => `${label}: ${words}.`);
  if (!parts.length) return ["The same boxes are in the same places."];
  return items(moved) ? parts : [...parts, "No box has moved."];
}

/** How many placements are in after each step of a load. */
export function stepEnds({ steps }) {
  let end = 0;
  return steps.map(({ lines }) => (end += lines.reduce((sum, line) => sum + line.count, 0)));
}

/** A pallet counts as one, as it does in the steps. */
export const cargoName = ({ facts }) => (facts.Holds || facts.Pieces ? "pieces" : "boxes");

/** As in "196 of 400 boxes are on board. Step 9 of 20 is part done." */
export function onBoardWords(load, loaded) {
  const ends = stepEnds(load);
  const step = ends.findIndex((end) => loaded < end);
  const amount = `${number(loaded)} of ${number(ends.at(-1) ?? 0)} ${cargoName(load)} on board.`;
  if (step < 0) return `${amount} It is loaded.`;
  return `${amount} Step ${number(step + 1)} of ${number(ends.length)} is ${loaded > (ends[step - 1] ?? 0) ? "part done" : "next"}.`;
}

/** The heading of one entry of `take_off`, and a line for each run of like boxes, in the order in which they come off. */
export function takeOffWords({ container, was, kind, placements }, unit) {
  const runs = [];
  for (const box of placements) {
    if (runs.at(-1)?.item !== box.item || runs.at(-1).x !== box.x) runs.push({ item: box.item, x: box.x, z: box.z, amount: 0 });
    Object.assign(runs.at(-1), { z: Math.min(runs.at(-1).z, box.z), amount: runs.at(-1).amount + 1 });
  }
  const which = container ? `container ${container}${container === was ? "" : ` (which was ${was})`}` : `what was container ${was} (${kind})`;
  return {
    heading: `Take ${number(placements.length)} ${placements.length === 1 ? "piece" : "pieces"} off ${which}`,
    lines: runs.map(({ item, x, z, amount }) =>
      `${number(amount)} × ${item}: ${x ? `${number(x)} ${unit} from the front` : "at the front wall"}, ${z ? `from ${number(z)} ${unit} up` : "down to the floor"}`),
  };
}
