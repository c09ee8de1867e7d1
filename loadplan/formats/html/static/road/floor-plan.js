// A container's load from above, with the axles under it, for the screen and the paper.

import { joined, number, svg } from "../lib/elements.js";
import { hasDoor, wholeOf } from "../lib/plan.js";

// In the units of the drawing.
const TEXT = { largest: 13, smallest: 8.5, spacing: 1.12, letter: 0.6 };
const MARGIN = { end: 24, side: 27 };
const WHEEL = { length: 34, width: 8 };
const TONES = 6;
const MOST_PLACES = 12; // More would hide the load.
const TAG = { width: 22, height: 12 };

/** The places to secure that a driver is told of: all, or none. */
export const placesTold = ({ places }) => (places.length <= MOST_PLACES ? places : []);
// Those higher up would cover the labels of the cargo under them.
const placesDrawn = (load) => placesTold(load).filter(({ z }) => !z);

export const floorGuide = ({ floor: { patches, bridges }, ...load }) => [
  "Seen from above. Each weight is of all that stands there.",
  patches.some(({ is_zone, words }) => !is_zone && words[0].includes(" on ")) && "“B on A” is a stack, with A on the floor.",
  patches.some(({ is_zone }) => is_zone) && `Small pieces${load.axes ? " and tiers of lying cylinders" : ""} are counted by zone, with their lines' letters.`,
  bridges.length && "A faint dashed outline is a piece that lies across others.",
  placesDrawn(load).length && "Thick dashes are the places to secure that reach the floor.",
  patches.some(({ words }) => words.at(-1).startsWith("out ")) && "“Out from” is the way to unload past later stops' cargo.",
  patches.some(({ words }) => words[0].startsWith("◆")) && "◆ marks dangerous goods.",
].filter(Boolean).join(" ");

/** The size of text at which these lines fit. */
const sizeFor = (lines, across, down) => Math.min(TEXT.largest, (down - 2) / (TEXT.spacing * lines.length),
  (across - 2) / (TEXT.letter * Math.max(...lines.map(({ length }) => length))));

/** Level if it can be, or else turned, or on one line, or without its last lines. */
function label(words, { x, y, width, height }) {
  const wrapped = words.flatMap((line) => line.replace("out from ", "out from\n").split("\n"));
  const shortened = words.map((_, dropped) => words.slice(0, words.length - dropped));
  const fitting = [wrapped, ...shortened].flatMap((lines) => [lines, [lines.join(" · ")]]).flatMap((lines) => [
    { lines, turn: 0, size: sizeFor(lines, width, height) }, { lines, turn: -90, size: sizeFor(lines, height, width) }]);
  const { lines, turn, size } = fitting.find((each) => each.size >= TEXT.smallest) ?? fitting.at(height > width ? -1 : -2);
  return svg("g", { transform: `translate(${x + width / 2} ${y + height / 2}) rotate(${turn})`, "font-size": Math.max(0, size) },
    ...lines.map((line, at) =>
      svg("text", { y: size * (0.36 + TEXT.spacing * (at - (lines.length - 1) / 2)), "font-weight": at ? 400 : 700 }, line)));
}

/** Each at the middle of its place, or lower where another is there already. */
function placeTags(places) {
  const taken = [];
  return places.map(({ name, x, y, width, height }) => {
    const at = { x: x + width / 2, y: y + height / 2 };
    while (taken.some((other) => Math.abs(other.x - at.x) < TAG.width && Math.abs(other.y - at.y) < TAG.height)) at.y += TAG.height;
    taken.push(at);
    return svg("g", { class: "floor-tag", transform: `translate(${at.x} ${at.y})` },
      svg("rect", { x: -TAG.width / 2, y: -TAG.height / 2, ...TAG, rx: 3 }), svg("text", { y: 3.3 }, name));
  });
}

function contents({ picks, more }, { pieces }) {
  const lines = picks.map(([id, count]) => {
    const { letter, name, description, hazard } = pieces.get(id);
    return joined(`${letter}: ${number(count)} × ${name}`, description, hazard);
  });
  return [...lines, ...more ? [`and ${number(more)} more lines`] : []].join("\n");
}

/**
 * The drawing takes at most `length` by `width` of its units, and its margins. The front wall is at the top
 * if it `isUpright`, and else on the left.
 */
export function floorPlan(load, plan, { length, width, isUpright }) {
  const { patches, bridges, discs = [], axles } = load.floor;
  const whole = wholeOf(load);
  const { has_front_wall = true, has_side_walls = true, has_rear_wall = true } = load.body ?? {};
  const [first, last] = [Math.min(0, ...axles.map(({ x }) => x)), Math.max(load.length, ...axles.map(({ x }) => x))];
  const scale = Math.min(length / (last - first), width / whole.dy);
  const [long, wide] = [load.length * scale, load.width * scale];
  const placed = ([along, across, dx, dy]) => (isUpright
    ? { x: across, y: along, width: dy, height: dx } : { x: along, y: -across - dy, width: dx, height: dy });
  const scaled = (ticks) => placed(ticks.map((each) => each * scale));
  const line = (name, part) => {
    const { x, y, width, height } = placed(part);
    return svg("path", { class: name, d: `M${x} ${y}l${width} ${height}` });
  };
  const word = (text, along, across, runsAlong) => {
    const { x, y } = placed([along, across, 0, 0]);
    return svg("text", { class: "floor-word", y: 4, transform: `translate(${x} ${y}) rotate(${runsAlong === isUpright ? -90 : 0})` }, text);
  };
  const axle = ({ name, x }) => [line("floor-axle", [x * scale, 0, 0, wide]),
    ...[-WHEEL.width - 2, wide + 2].map((across) =>
      svg("rect", { class: "floor-wheel", rx: 3, ...placed([x * scale - WHEEL.length / 2, across, WHEEL.length, WHEEL.width]) })),
    word(name, x * scale, wide + 19, true)];
  const patch = (each) => svg("g", { class: "floor-patch" }, svg("title", {}, contents(each, plan)),
    svg("rect", { class: `floor-tone-${each.turn % TONES}`, ...scaled(each.at), ...each.is_round && { rx: each.at[2] * scale / 2 } }));
  const places = placesDrawn(load).map((place) => ({ name: place.label, ...scaled([place.x, place.y, place.dx, place.dy]) }));
  const frame = placed([first * scale - MARGIN.end, whole.y * scale - MARGIN.side,
    (last - first) * scale + 2 * MARGIN.end, whole.dy * scale + 2 * MARGIN.side]);
  const side = has_side_walls ? "floor-wall" : "floor-open";
  return svg("svg", { class: "floor-plan", role: "img", "aria-label": "The floor plan", width: frame.width,
    viewBox: `${frame.x} ${frame.y} ${frame.width} ${frame.height}` },
  ...axles.flatMap(axle),
  ...load.obstacles.map(({ x, y, dx, dy }) => svg("rect", { class: "floor-obstacle", ...scaled([x, y, dx, dy]) })),
  ...patches.map(patch), ...bridges.map((at) => svg("rect", { class: "floor-bridge", ...scaled(at) })),
  ...discs.map((at) => svg("rect", { class: "floor-disc", rx: at[2] * scale / 2, ...scaled(at) })),
  ...patches.map(({ words, at }) => label(words, scaled(at))),
  line(side, [0, 0, long, 0]), line(side, [0, wide, long, 0]), line(has_rear_wall ? "floor-wall" : "floor-open", [long, 0, 0, wide]),
  line(has_front_wall ? "floor-front" : "floor-open", [-2, 0, 0, wide]),
  ...places.map(({ x, y, width, height }) => svg("path", { class: "floor-place", d: `M${x} ${y}${width && height ? `h${width}v${height}h${-width}z` : `l${width} ${height}`}` })),
  ...placeTags(places),
  word(has_front_wall ? "FRONT WALL" : "FRONT", -14, wide / 2, false), word(hasDoor(load) ? "DOOR" : "REAR", long + 12, wide / 2, false),
  word("left side", long / 2, whole.y * scale - 19, true));
}
