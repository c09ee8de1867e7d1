// A built pallet in black, white and grey: each step from above, and the whole from the side.

import { grouped, svg } from "../lib/elements.js";
import { path, sideOf, topOf } from "./shapes.js";

// In the units of a drawing, which the style sheet scales to the paper.
const PICTURE = 400;
const RIM = 7; // so that the deck's outline shows around a layer that covers it exactly
const LETTER = { largest: 36, smallest: 14 };
const SIDE_VIEW = { size: 300, margin: 40, numeral: 24 };
const MOST_EARLIER_BOXES = 300;
const BOARDS = 24;

/** Stripes, so that bare deck does not look like one more white box. */
const boards = ({ length, width }) =>
  Array.from({ length: BOARDS }, (_, index) => [0, index * width / BOARDS, length, width / BOARDS]);

function fromAbove({ length, width, deck, corner }, boxes, earlier) {
  const scale = PICTURE / Math.max(length, width);
  const rim = RIM / scale;
  const label = ({ x, y, dx, dy, piece: { letter: text } }) => {
    const size = Math.max(LETTER.smallest, Math.min(LETTER.largest, 0.8 * dy * scale, 1.3 * dx * scale / text.length));
    const place = { x: (x + dx / 2) * scale, y: -(y + dy / 2) * scale + 0.36 * size };
    return svg("text", { class: "label", ...place, "font-size": size }, text);
  };
  const margin = RIM + 3;
  const viewBox = [corner.x * scale - margin, -(corner.y + width) * scale - margin,
    PICTURE + 2 * margin, width * scale + 2 * margin].join(" ");
  return svg("svg", { class: "from-above", viewBox },
    path("deck-edge", [[-rim, -rim, deck.length + 2 * rim, deck.width + 2 * rim]], scale),
    path("boards", boards(deck), scale),
    ...earlier.map((box) => path("earlier", [topOf(box)], scale)),
    path("box", boxes.map(topOf), scale), ...boxes.map(label));
}

/** The finished pallet from the near side, with its steps numbered where they lie clear of each other. */
export function finishedPallet({ length, height, deck, corner, placements, steps, is_cage }) {
  const { size, margin, numeral } = SIDE_VIEW;
  const scale = size / Math.max(length, height);
  const depths = [...grouped(placements, ({ y }) => y)].sort(([one], [other]) => other - one);
  let last = -Infinity;
  const numerals = steps.flatMap(({ start }, index) => {
    const base = placements[start].z;
    if (base * scale < last + numeral) return [];
    last = base * scale;
    const place = { x: corner.x * scale - 6, y: -last - 2 };
    return [svg("text", { ...place, "font-size": numeral, "text-anchor": "end" }, String(index + 1))];
  });
  const viewBox = [corner.x * scale - margin, -(height + corner.z) * scale - numeral,
    size + margin + 2, height * scale + numeral + 2].join(" ");
  return svg("svg", { class: "finished", viewBox }, path("deck", [[0, corner.z, deck.length, deck.height]], scale),
    ...depths.map(([, boxes]) => path("box", boxes.map(sideOf), scale)),
    ...is_cage ? [path("block", [[0, 0, deck.length, height - deck.height]], scale)] : [], ...numerals);
}

export function palletDrawer(pallet) {
  const { placements } = pallet;
  const earlier = (end) => placements.slice(Math.max(0, end - MOST_EARLIER_BOXES), end).sort((one, other) => one.z - other.z);
  const draw = ({ start, boxes }) => [fromAbove(pallet, boxes, earlier(start))];
  return { axes: ["z"], draw, add() {} };
}
