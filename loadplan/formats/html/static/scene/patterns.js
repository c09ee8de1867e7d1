// The patterns that mark boxes in the 3D view, so that a mark can be told without its colour.

import { tag } from "../lib/elements.js";

/** A pattern repeats after so many half pixels of CSS. It is a power of two. */
export const TILE = 16;

const offCentre = (at) => Math.abs(at - (TILE - 1) / 2);

function pattern(name, words, colour, isInked) {
  const tile = Uint8Array.from({ length: TILE * TILE }, (_, at) => Number(isInked(at % TILE, Math.floor(at / TILE))));
  return { name, words, colour, tile };
}

/** A box with several marks is drawn with the last. A mark without a `colour` leaves the box its own. */
export const MARKS = [
  pattern("on_board", "On board", "#c9ced6", (_, down) => down < 2),
  pattern("moved", "Moved", null, (right, down) => (right - down + TILE) % TILE < 5),
  pattern("added", "Added", null, (right, down) => Math.hypot(offCentre(right), offCentre(down)) < 4.6),
  pattern("pinned", "Pinned", null, (right, down) => right < 3 || down < 3),
  pattern("broken", "Breaks a rule", "#ff5a4d", (right, down) => Math.abs(offCentre(right) - offCentre(down)) < 2),
];

/** A sample of a mark for a legend. */
export function patternSwatch({ colour, tile }) {
  const side = 44;
  const sample = tag("canvas", { className: "pv-swatch pv-pattern", width: side, height: side });
  const context = sample.getContext("2d");
  for (let at = 0; at < side * side; at++) {
    const [right, down] = [at % side, Math.floor(at / side)];
    context.fillStyle = tile[down % TILE * TILE + right % TILE] ? "#333333" : colour ?? "#ffffff";
    context.fillRect(right, down, 1, 1);
  }
  return sample;
}
