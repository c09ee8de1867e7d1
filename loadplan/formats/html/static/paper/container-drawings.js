// A container's step in black, white and grey: from the door, and from the side.

import { grouped, svg } from "../lib/elements.js";
import { ACROSS, ALONG, UP, hasDoor, wholeOf } from "../lib/plan.js";
import { endOf, hatched, path, sideOf, topOf } from "./shapes.js";

// In the units of a drawing, which the style sheet scales to the paper.
const PICTURE = 400;
const LETTER = 40;
const SMALLEST_LETTER = 24;
const SIDE_VIEW = { length: 400, height: 80, caption: 34 };
const MOST_EARLIER = 600;
const SLICES = 100;
const TOP_VIEW = { length: 400, width: 200, caption: 20, margin: 56 };
const STRIPE_SPACING = { large: 14, small: 8 };

const facing = (outline) => ({ y: outline[0], z: outline[1], dy: outline[2], dz: outline[3] });
const isRound = ({ axis }) => axis !== undefined;

/** Like boxes one behind the other are a row, which is as `deep` as it has boxes. */
function rowsOf({ boxes }) {
  return [...grouped(boxes, ({ y, z }) => `${y} ${z}`).values()].map((row) => {
    const [{ piece: { letter }, x, dy, dz }] = row;
    const end = Math.max(...row.map((box) => box.x + box.dx));
    return { ...row[0], letter, kind: `${letter} ${x} ${dy} ${dz}`, deep: row.length, end };
  });
}

/** Like rows that make a rectangle, joined into blocks, so that each needs just one label. */
const blocksOf = (rows) => [...joined(joined(rows.filter((row) => !isRound(row)), "y", "dy", "z", "dz"), "z", "dz", "y", "dy"),
  ...rows.filter(isRound)];

function joined(parts, start, extent, otherStart, otherExtent) {
  const done = [];
  const open = new Map();
  for (const part of [...parts].sort((one, other) => one[start] - other[start])) {
    const line = `${part.kind} ${part.deep} ${part[otherStart]} ${part[otherExtent]}`;
    const last = open.get(line);
    if (last && last[start] + last[extent] === part[start]) {
      last[extent] += part[extent];
    } else {
      done.push({ ...part });
      open.set(line, done.at(-1));
    }
  }
  return done;
}

/** Dashes on a white line, which show on black, white and grey alike. */
const dashed = (rectangles, scale) => (rectangles.length ? ["halo", "place"] : [])
  .map((name) => path(name, rectangles, scale));

/** In the top left corner of each place, clear of a block's letter, or under a label already there. */
function placeLabels(places, scale) {
  const taken = [];
  return places.map(({ y, z, dy, dz, label }) => {
    const x = y * scale + Math.min(LETTER, dy * scale / 2);
    let down = Math.min(-4, 1.1 * LETTER - (z + dz) * scale);
    const isTaken = (spot) => Math.abs(spot.x - x) < 2 * LETTER && Math.abs(spot.down - down) < 0.9 * LETTER;
    while (down < -LETTER && taken.some(isTaken)) down += LETTER;
    taken.push({ x, down });
    return svg("text", { class: "label", x, y: down, "font-size": 0.85 * LETTER }, label);
  });
}

/** Walls, floor and roof are solid lines. Where the body has a curtain or nothing, the line is faint. */
function crossSection({ width, height, body, contour }, scale) {
  if (contour) {
    const outline = (name, corners) => svg("path", { class: name, d: `M${corners.map(([y, z]) => [y * scale, -z * scale]).join("L")}z` });
    return body?.has_front_wall === false ? [outline("open-edge", contour), outline("block", contour.filter(([, z]) => !z))] : [outline("block", contour)];
  }
  if (!body) return [path("block", [[0, 0, width, height]], scale)];
  const edge = (isSolid, ...lines) => path(isSolid ? "block" : "open-edge", lines, scale);
  return [edge(true, [0, 0, width, 0]), edge(!body.is_open_above, [0, height, width, 0]),
    edge(body.has_side_walls, [0, 0, 0, height], [width, 0, 0, height])];
}

function fromTheDoor(load, rows, places, earlier, pallets) {
  const blocks = blocksOf(rows);
  const whole = wholeOf(load);
  const scale = PICTURE / Math.max(whole.dy, whole.dz);
  const ends = (name, parts) => path(name, parts.map(endOf), scale);
  const label = ({ y, z, dy, dz, letter, deep }) => {
    const text = deep > 1 ? `${letter}×${deep}` : letter;
    const isTall = deep > 1 && dz > 2 * dy && dy * scale < 0.7 * LETTER * text.length;
    const [along, across] = (isTall ? [dz, dy] : [dy, dz]).map((length) => length * scale);
    const size = Math.max(SMALLEST_LETTER, Math.min(LETTER, across, 1.2 * along / text.length));
    const transform = `translate(${(y + dy / 2) * scale} ${-(z + dz / 2) * scale}) rotate(${isTall ? -90 : 0})`;
    return svg("text", { class: "label", transform, y: 0.36 * size, "font-size": size }, text);
  };
  const [from, to] = [Math.min(...blocks.map(({ x }) => x)), Math.max(...rows.map(({ end }) => end))];
  const obstacles = (name, isLevel) => load.obstacles.filter(({ x, dx }) => (x < to && x + dx > from) === isLevel)
    .map(({ y, z, dy, dz }) => hatched(name, [[y, z, dy, dz]], scale, STRIPE_SPACING.large));
  const height = whole.dz * scale;
  const decks = rows.filter(({ piece }) => piece.is_pallet).map((row) => ({ ...row, dz: pallets.get(row.piece.id).deck.height }));
  return svg("svg", { class: `from-the-door${rows.some(({ axis }) => axis === ALONG) ? " round" : ""}`, viewBox: `${whole.y * scale - 3} ${-height - 3} ${PICTURE + 6} ${height + 6}` },
    ...obstacles("obstacle elsewhere", false), ends("earlier", earlier), ...obstacles("obstacle", true),
    ends("box", rows), ...(decks.length ? [ends("deck", decks)] : []), ends("block", blocks),
    ...crossSection(load, scale),
    ...dashed(places.map(({ y, z, dy, dz }) => [y, z, dy, dz]), scale),
    ...placeLabels(places, scale), ...blocks.map(label));
}

/**
 * A step of cylinders with this `axis`, from where they look round: from above, or from the side. Of those that
 * are in one line of sight, the label gives the count, or the caption if it is the same for all. `earlier` is the cargo that is in already.
 */
function fromTheirEnds(load, { boxes, places }, earlier, axis) {
  const whole = wholeOf(load);
  const [outlineOf, bottom, span, caption] = axis === UP ? [topOf, whole.y, whole.dy, "from above"] : [sideOf, 0, whole.dz, "from the side"];
  const from = Math.max(0, Math.min(...boxes.map(({ x }) => x)) - boxes[0].dx / 2);
  const length = Math.max(span, ...boxes.map(({ x, dx }) => x + dx - from));
  const scale = PICTURE / length;
  const cut = (part) => outlineOf({ ...part, x: part.x - from });
  const spots = [...grouped(boxes, (box) => String(cut(box))).values()];
  const each = spots.every((spot) => spot.length === spots[0].length) ? spots[0].length : 0;
  const label = ({ length: count, 0: box }) => {
    const [left, low, across, up] = cut(box).map((each) => each * scale);
    const text = count > 1 && !each ? `${box.piece.letter}×${count}` : box.piece.letter;
    const size = Math.min(LETTER, 0.8 * up, across / text.length);
    return svg("text", { class: "label", x: left + across / 2, y: 0.36 * size - low - up / 2, "font-size": size }, text);
  };
  const top = (bottom + span) * scale + 3;
  const near = earlier.filter(({ x, dx }) => x + dx > from && x < from + length).slice(-MOST_EARLIER);
  return svg("svg", { class: "from-their-ends round", viewBox: `-3 ${-top} ${PICTURE + 6} ${span * scale + LETTER + 10}` },
    path("earlier", near.map(cut), scale), ...load.obstacles.map((each) => hatched("obstacle", [cut(each)], scale, STRIPE_SPACING.large)),
    ...spots.map(([box]) => path("box", [cut(box)], scale)),
    path("block", [[-from, 0, load.length, axis === UP ? load.width : load.height]], scale),
    ...dashed(places.map(cut), scale), ...spots.map(label),
    ...placeLabels(places.map((place) => ({ label: place.label, ...facing(cut(place)) })), scale),
    svg("text", { y: LETTER - bottom * scale, "font-size": SIDE_VIEW.caption }, each > 1 ? `${caption}, ${each} ${axis === UP ? "high" : "across"}` : caption));
}

function sideWalls({ length, height, body }, scale) {
  if (!body?.is_open_above) return [path("hold", [[0, 0, length, height]], scale)];
  return [path("hold", [[0, 0, length, 0], [0, 0, 0, body.has_front_wall === false ? 0 : height], [length, 0, 0, body.has_rear_wall ? height : 0]], scale)];
}

function fromTheSide(load, rows, places, skyline) {
  const { length, height, caption } = SIDE_VIEW;
  const scale = Math.min(length / load.length, height / wholeOf(load).dz);
  const slice = load.length / SLICES;
  const word = (text, x, anchor) =>
    svg("text", { x, y: caption, "font-size": caption, "text-anchor": anchor }, text);
  const top = wholeOf(load).dz * scale + 2;
  const viewBox = `-3 ${-top} ${length + 6} ${top + caption + 2}`;
  return svg("svg", { class: "from-the-side", viewBox },
    path("loaded", skyline.flatMap((up, index) => (up ? [[index * slice, 0, slice, up]] : [])), scale),
    path("now", rows.map(({ x, z, end, dz }) => [x, z, end - x, dz]), scale),
    ...(load.obstacles.length ? [hatched("obstacle", load.obstacles.map(({ x, z, dx, dz }) => [x, z, dx, dz]), scale, STRIPE_SPACING.small)] : []),
    ...sideWalls(load, scale),
    ...dashed(places.map(({ x, z, dx, dz }) => [x, z, dx, dz]), scale),
    word("front", 0, "start"), word(hasDoor(load) ? "door" : "rear", Math.max(5 * caption, load.length * scale), "end"));
}

/** The empty container from above, with its obstacles. */
export function obstaclesFromAbove(load) {
  const { length, width, caption, margin } = TOP_VIEW;
  const scale = Math.min(length / load.length, width / load.width);
  const text = (words, x, y, attributes) =>
    svg("text", { x, y: 0.36 * caption - y * scale, "font-size": caption, ...attributes }, words);
  const top = load.width * scale + 2;
  return svg("svg", { viewBox: `${-margin} ${-top} ${length + 2 * margin} ${top + 2}` },
    ...load.obstacles.map(({ x, y, dx, dy }) => hatched("obstacle", [[x, y, dx, dy]], scale, STRIPE_SPACING.small)),
    path("hold", [[0, 0, load.length, load.width]], scale),
    ...load.obstacles.map(({ x, y, dx, dy, label }) => text(label, (x + dx / 2) * scale, y + dy / 2, { class: "label" })),
    text("front", -8, load.width / 2, { "text-anchor": "end" }), text(hasDoor(load) ? "door" : "rear", load.length * scale + 8, load.width / 2));
}

/** A skyline is the cargo's height in each slice of the length. It stays small however many boxes are in. */
function raise(skyline, load, { x, z, dx, dz }) {
  const [first, last] = [x, x + dx].map((along) => Math.round(SLICES * along / load.length));
  for (let index = first; index < last; index++) skyline[index] = Math.max(skyline[index], z + dz);
}

/** Draws the steps of a container in their order. `add` puts in a step, whether or not it was drawn. */
export function containerDrawer(load, pallets) {
  const skyline = new Array(SLICES).fill(0);
  // From the door, only the last box in each spot shows.
  const faces = new Map();
  return {
    axes: ["x", "z"],
    draw(step) {
      const rows = rowsOf(step);
      // Only what reaches as far as this step can bear it or stand beside it.
      const from = Math.min(...rows.map(({ x }) => x));
      const earlier = [...faces.values()].filter(({ x, dx }) => x + dx > from);
      const axis = [UP, ACROSS].find((each) => step.boxes.every((box) => box.axis === each));
      return [axis ? fromTheirEnds(load, step, load.placements.slice(0, step.start), axis) : fromTheDoor(load, rows, step.places, earlier, pallets),
        fromTheSide(load, rows, step.places, skyline)];
    },
    add({ boxes }) {
      for (const box of boxes) {
        faces.set(`${box.y} ${box.z} ${box.dy} ${box.dz}`, box);
        raise(skyline, load, box);
      }
    },
  };
}
