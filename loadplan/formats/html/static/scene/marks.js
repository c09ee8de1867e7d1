// The lines and words of the 3D view, as SVG: the hold, labels, the centre of gravity and highlights.

import { svg } from "../lib/elements.js";
import { hasDoor } from "../lib/plan.js";
import { inkOn } from "./colours.js";

const AXES = [0, 1, 2];
const LABEL = { height: 18, letter: 8, padding: 9 }; // in pixels
const FOLDS = 24; // of a curtain
const CHORDS = 32; // of a circle
const NEARBY = [0, -1, 1, -2, 2, -3, 3, -4, 4]; // rows and columns around an anchor

const cornersOf = ({ x, y, z, dx, dy, dz }) => [[x, y, z], [x + dx, y + dy, z + dz]];
export const middleOf = ({ x, y, z, dx, dy, dz }) => [x + dx / 2, y + dy / 2, z + dz / 2];
const trace = (lens, points) => `M${points.map((point) => lens.project(point).map((at) => at.toFixed(1))).join("L")}`;
const nearSide = (lens, axis) => Number(lens.eye[axis] > 0);

/** The outline of a cuboid's face across `axis`, on its low (0) or high (1) `side`. */
function face(lens, cuboid, axis, side) {
  const corners = cornersOf(cuboid);
  return `${trace(lens, [[0, 0], [1, 0], [1, 1], [0, 1]].map((others) =>
    AXES.map((each) => corners[each === axis ? side : others[(each - axis + 2) % 3]][each])))}Z`;
}

/** Of the cylinder within a cuboid: the end that is turned to the eye, the near half of the other, and the two lines between. */
function cylinderOutline(lens, part) {
  const { axis } = part;
  const [corners, middle] = [cornersOf(part), middleOf(part)];
  const [one, other] = [(axis + 1) % 3, (axis + 2) % 3];
  const radius = middle[one] - corners[0][one];
  const first = Math.atan2(lens.eye[other], lens.eye[one]) - Math.PI / 2;
  const rim = (side, chords) => Array.from({ length: chords + 1 }, (_, index) => {
    const angle = first + 2 * Math.PI * index / CHORDS;
    return Object.assign([], { [axis]: corners[side][axis], [one]: middle[one] + radius * Math.cos(angle), [other]: middle[other] + radius * Math.sin(angle) });
  });
  const [near, far] = [rim(nearSide(lens, axis), CHORDS), rim(1 - nearSide(lens, axis), CHORDS / 2)];
  return `${trace(lens, near)}Z${trace(lens, [near[0], ...far, ...near.slice(0, CHORDS / 2 + 1).reverse()])}Z`;
}

/** The outlines of the faces of a cuboid or a cylinder that are turned to the eye, as the data of a path. */
export const nearFaces = (lens, part) => (part.axis === undefined
  ? lens.facing.map((axis) => face(lens, part, axis, nearSide(lens, axis))).join("") : cylinderOutline(lens, part));

/** The class of a face of the room. Where its `body` has nothing, there is only an outline. */
function classOf({ body }, axis, side) {
  if (axis === 2) return side && body?.is_open_above ? "pv-outline" : "pv-floor";
  if (!body || body.has_side_walls) return "pv-wall";
  if (axis === 0 && !side) return body.has_front_wall === false ? "pv-outline" : "pv-headboard";
  if (!hasDoor({ body })) return axis === 0 && body.has_rear_wall ? "pv-headboard" : "pv-outline";
  return axis ? "pv-curtain" : "pv-wall";
}

function folds(lens, { dx, dy, dz }, side) {
  const xs = Array.from({ length: FOLDS }, (_, index) => dx * (index + 0.5) / FOLDS);
  return svg("path", { class: "pv-folds", d: xs.map((x) => trace(lens, [[x, side * dy, 0], [x, side * dy, dz]])).join("") });
}

const contourAt = (lens, { contour }, x) => `${trace(lens, contour.map((corner) => [x, ...corner]))}Z`;

/** The faces of a room with a contour: its ends, and one along each edge. Each says whether it `isNear` the eye. */
function contourFaces(lens, room) {
  const { contour, dx, body } = room;
  const [wall, slope] = body?.has_front_wall === false ? ["pv-outline", "pv-outline"] : ["pv-wall", "pv-slope"];
  const sides = contour.map(([y, z], index) => {
    const [nextY, nextZ] = contour[(index + 1) % contour.length];
    return { d: `${trace(lens, [[0, y, z], [dx, y, z], [dx, nextY, nextZ], [0, nextY, nextZ]])}Z`,
      isNear: (nextZ - z) * lens.eye[1] > (nextY - y) * lens.eye[2],
      name: y !== nextY && z !== nextZ ? slope : z || nextZ ? wall : "pv-floor" };
  });
  return [...sides, ...[0, 1].map((side) => ({ d: contourAt(lens, room, side * dx), isNear: side === nearSide(lens, 0), name: wall }))];
}

/** The floor and the walls that lie behind the load. */
export const farWalls = (lens, room) => (room.contour
  ? contourFaces(lens, room).filter(({ isNear }) => !isNear).map(({ name, d }) => svg("path", { class: name, d }))
  : farSides(lens, room));

const farSides = (lens, room) => lens.facing.flatMap((axis) => {
  const side = 1 - nearSide(lens, axis);
  const name = classOf(room, axis, side);
  return [svg("path", { class: name, d: face(lens, room, axis, side) }), ...name === "pv-curtain" ? [folds(lens, room, side)] : []];
});

export function nearEdges(lens, room) {
  const faces = room.contour ? contourFaces(lens, room).filter(({ isNear }) => isNear)
    : lens.facing.map((axis) => ({ name: classOf(room, axis, nearSide(lens, axis)), d: face(lens, room, axis, nearSide(lens, axis)) }));
  // Of two end walls, the nearer is seen through.
  const classes = { "pv-outline": "pv-outline", "pv-headboard": room.body?.has_rear_wall && !hasDoor(room) ? "pv-end-wall" : "pv-edges" };
  return svg("g", {}, ...faces.map(({ name, d }) => svg("path", { class: classes[name] ?? "pv-edges", d })));
}

/** An open top has no header, and without a door there is only the floor's edge. */
export function doorFrame(lens, room) {
  const { dx, dy, dz, body } = room;
  if (room.contour) {
    const d = hasDoor(room) ? contourAt(lens, room, dx) : trace(lens, room.contour.filter(([, z]) => !z).map(([y]) => [dx, y, 0]));
    return svg("path", { class: "pv-door", d });
  }
  const posts = hasDoor(room) ? dz : 0;
  const d = body?.is_open_above ? trace(lens, [[dx, 0, posts], [dx, 0, 0], [dx, dy, 0], [dx, dy, posts]]) : face(lens, room, 0, 1);
  return svg("path", { class: "pv-door", d });
}

/** "Door" and "Front" under their ends of the hold, wherever those are in the picture. Labels keep off them. */
export function endNames(lens, room) {
  const name = (text, x, className) => {
    const ends = [0, room.dy].map((y) => lens.project([x, y, 0]));
    const isLevel = Math.abs(ends[0][1] - ends[1][1]) < 1;
    const [right, down] = isLevel ? lens.project([x, room.dy / 2, 0]) : ends[Number(ends[1][1] > ends[0][1])];
    if (right < 0 || right > lens.width || down > lens.height) return null;
    return { text, className, at: [Math.max(22, Math.min(lens.width - 22, right)), down + 13] };
  };
  const isEndOn = Math.abs(lens.right[0]) * room.dx < 60;
  return [(!isEndOn || lens.eye[0] > 0) && name(hasDoor(room) ? "Door" : "Rear", room.dx, "pv-end pv-door-name"),
    (!isEndOn || lens.eye[0] < 0) && name("Front", 0, "pv-end")].filter(Boolean);
}

export const endName = ({ text, className, at }) => svg("text", { class: className, x: at[0], y: at[1] + 5 }, text);

const widthOf = (text) => LABEL.padding + LABEL.letter * text.length;

export const isOnLabel = ({ at, text }, [right, down]) =>
  Math.abs(at[0] - right) < widthOf(text) / 2 + 2 && Math.abs(at[1] - down) < LABEL.height / 2 + 2;

const collide = (one, other) => Math.abs(one.at[1] - other.at[1]) < LABEL.height + 2
  && Math.abs(one.at[0] - other.at[0]) < (widthOf(one.text) + widthOf(other.text)) / 2 + 2;

/**
 * Puts each label `at` the first of its `spots` where it is within the picture, and covers no earlier
 * one and none of `fixed`. If there is no such spot, it is left out.
 */
export function spread(lens, labels, fixed) {
  const placed = [...fixed];
  for (const { spots, ...label } of labels) {
    const margins = [widthOf(label.text) / 2, LABEL.height / 2];
    const isWithin = (spot) => [lens.width, lens.height].every((end, side) => spot[side] >= margins[side] && spot[side] <= end - margins[side]);
    const at = spots.find((spot) => isWithin(spot) && !placed.some((other) => collide(other, { ...label, at: spot })));
    if (at) placed.push({ ...label, at });
  }
  return placed.slice(fixed.length);
}

/** The spots of a label, nearest first, that stays on its `anchor` if it can, or else `clearing` pixels off it. */
export function anchored(anchor, clearing = 0) {
  const offsets = NEARBY.flatMap((row) => (clearing && !row ? [] : NEARBY.map((column) =>
    [column * LABEL.height, Math.sign(row) * clearing + row * (LABEL.height + 3)])));
  offsets.sort((one, other) => Math.hypot(...one) - Math.hypot(...other));
  return { anchor, spots: offsets.map(([right, down]) => [anchor[0] + right, anchor[1] + down]) };
}

/** With a line to its `anchor`, if it has one and stands off it. */
export const label = ({ at, anchor = at, text, colour }) => svg("g", { class: "pv-label", transform: `translate(${at})` },
  svg("path", { d: `M0 0L${anchor[0] - at[0]} ${anchor[1] - at[1]}` }),
  svg("rect", { x: -widthOf(text) / 2, y: -LABEL.height / 2, width: widthOf(text), height: LABEL.height, rx: 4, fill: colour }),
  svg("text", { y: 4.5, fill: inkOn(colour) }, text));

/** The usual sign of a centre of gravity, around the origin. */
export const centreSign = () => [svg("circle", { r: 8, fill: "#fff", stroke: "#000", "stroke-width": 1.5 }),
  svg("path", { d: "M0 0h8a8 8 0 0 1-8 8zM0 0h-8a8 8 0 0 1 8-8z" })];

/** With a plumb line to a cross on the floor, which tells where in the depth it lies. */
export function centreOfGravity(lens, room, { x, y, z }) {
  const arm = room.dy / 8;
  const d = [[[x, y, z], [x, y, 0]], [[x - arm, y, 0], [x + arm, y, 0]], [[x, y - arm, 0], [x, y + arm, 0]]]
    .map((ends) => trace(lens, ends)).join("");
  return svg("g", { class: "pv-centre" }, svg("path", { class: "pv-halo", d }), svg("path", { class: "pv-plumb", d }),
    svg("g", { transform: `translate(${lens.project([x, y, z])})` }, ...centreSign()));
}

/** A part's whole outline, even where others hide it. */
export const highlight = (lens, cuboid) => ["pv-halo", "pv-highlight"].map((name) => svg("path", { class: name, d: nearFaces(lens, cuboid) }));
