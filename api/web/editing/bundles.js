// Which boxes are taken together, and how they turn. The server says in which ways a piece may stand.

import { endOf, middleOf, restsOn } from "./shapes.js";

const AXES = ["x", "y", "z"];

const isOver = (box, other) => ["x", "y"].every((axis) => other[axis] <= middleOf(box, axis) && middleOf(box, axis) < endOf(other, axis));
const sharesFloor = (box, other) => ["x", "y"].every((axis) => box[axis] < endOf(other, axis) && other[axis] < endOf(box, axis));

/** The box, all that rests on it, and the column of its own line on which it stands. */
function stackOf(box, boxes) {
  const byHeight = (one, other) => one.z - other.z;
  const stack = [box];
  for (const upper of boxes.filter(({ z }) => z > box.z).sort(byHeight)) {
    if (stack.some((lower) => sharesFloor(lower, upper) && restsOn(upper, lower))) stack.push(upper);
  }
  for (const lower of boxes.filter((other) => other.item === box.item && isOver(box, other)).sort(byHeight).reverse()) {
    if (endOf(lower, "z") === stack[0].z) stack.unshift(lower);
  }
  return stack;
}

/** For each way of taking, the boxes that go with the one that is pointed at. */
export const TAKES = {
  box: (box) => [box],
  stack: stackOf,
  step: (box, boxes) => boxes.filter((other) => other === box || (box.step && other.step === box.step)),
};

/** The cuboid around these boxes. */
export function around(boxes) {
  const [x, y, z] = AXES.map((axis) => boxes.reduce((least, box) => Math.min(least, box[axis]), Infinity));
  const [right, back, top] = AXES.map((axis) => boxes.reduce((most, box) => Math.max(most, endOf(box, axis)), -Infinity));
  return { x, y, z, dx: right - x, dy: back - y, dz: top - z };
}

export function bundleOf(boxes) {
  const { x, y, z, dx, dy, dz } = around(boxes);
  return { dx, dy, dz, boxes: boxes.map((box) => ({ item: box.item, x: box.x - x, y: box.y - y, z: box.z - z, dx: box.dx, dy: box.dy, dz: box.dz, axis: box.axis })) };
}

export const single = (item, [dx, dy, dz, axis = undefined]) => bundleOf([{ item, x: 0, y: 0, z: 0, dx, dy, dz, axis }]);

export const placedAt = ({ boxes }, { x, y, z }) => boxes.map((box) => ({ ...box, x: x + box.x, y: y + box.y, z: z + box.z }));

const turnOf = ({ item, dx, dy, dz, axis }, pieces) => pieces.get(item).turns.findIndex((turn) => String(turn) === String([dx, dy, dz, axis].filter(Boolean)));

/** After a quarter turn on its base, or null if a box may not stand so. */
export function turned(bundle, pieces) {
  const boxes = bundle.boxes.map((box) => ({ ...box, x: bundle.dy - endOf(box, "y"), y: box.x, dx: box.dy, dy: box.dx, axis: { x: "y", y: "x" }[box.axis] ?? box.axis }));
  return boxes.every((box) => turnOf(box, pieces) >= 0) ? bundleOf(boxes) : null;
}

/** A single box on the next of the faces on which it may stand, or a cylinder laid down or stood up. Null if it may not be. */
export function tipped({ boxes: [box, ...others] }, pieces) {
  const turns = [...pieces.get(box.item).turns].sort((one, other) => one[2] - other[2]);
  const next = box.axis ? turns.find((turn) => (turn[3] === "z") !== (box.axis === "z"))
    : turns.find((turn) => turn[2] > box.dz) ?? turns.find((turn) => turn[2] < box.dz);
  return others.length || !next ? null : single(box.item, next);
}

/** The nearest of the boxes that lie beyond this one along an axis, if any. */
export function neighbourOf(box, boxes, axis, sign) {
  const offset = (other, each) => middleOf(other, each) - middleOf(box, each);
  // Straight ahead counts as nearer than aside.
  const distance = (other) => AXES.reduce((sum, each) => sum + Math.abs(offset(other, each)) * (each === axis ? 1 : 3), 0);
  return boxes.filter((other) => sign * offset(other, axis) >= box[`d${axis}`] / 2)
    .reduce((best, other) => (best && distance(best) <= distance(other) ? best : other), null);
}
