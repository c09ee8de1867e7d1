// Compares a sheet with the one that an earlier plan printed in its place, so that only what differs is printed again.

import { unpackLoad } from "../lib/plan.js";

/** Each step as a text that differs whenever its print does. */
const stepTexts = (load, plan) => unpackLoad(load, plan).steps.map(({ lines, boxes, places }) =>
  JSON.stringify([lines, places, boxes.map(({ x, y, z, dx, dy, dz }) => [x, y, z, dx, dy, dz])]));

/** A container's figures follow from its steps. A pallet's also say how many to build, and for which containers. */
const headText = ({ deck, title, facts, notes }) => JSON.stringify([notes, deck && [title, facts]]);

/** How many of the load's first steps the `earlier` plan's paper still gives. Infinity if the whole sheet holds. */
export function keptSteps(load, plan, earlier) {
  const predecessors = load.deck
    ? [earlier.pallets.get(load.id)]
    : plan.containers.flatMap((each, index) => (each === load ? [earlier.containers[index]] : []));
  const steps = stepTexts(load, plan);
  return Math.min(...[...new Set(predecessors)].map((before) => {
    if (before?.kind !== load.kind || before.size !== load.size) return 0;
    const earlierSteps = stepTexts(before, earlier);
    const first = steps.findIndex((text, index) => text !== earlierSteps[index]);
    if (first >= 0) return first;
    if (earlierSteps.length > steps.length) return steps.length;
    return headText(before) === headText(load) ? Infinity : 0;
  }));
}
