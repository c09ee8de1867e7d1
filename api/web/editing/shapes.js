// Where boxes and cylinders meet. A piece is the cuboid around it, and a cylinder also has an `axis`.

/** Ticks by which places on a curve may differ, since they are rounded. */
const SLACK = 2;

export const endOf = (cuboid, axis) => cuboid[axis] + cuboid[`d${axis}`];
export const middleOf = (cuboid, axis) => cuboid[axis] + cuboid[`d${axis}`] / 2;

/** The two axes of a cylinder's circle. The first is level. */
export const planeOf = (axis) => ["x", "y", "z"].filter((each) => each !== axis);

/** Seen along this axis, anything but a parallel cylinder is a rectangle, and has none. */
const radiusOf = (piece, axis) => (piece.axis === axis ? piece[`d${planeOf(axis)[0]}`] / 2 : 0);

/** Between the centres of two circles, or from one to a rectangle, in one direction. */
function distance(one, other, axis, direction) {
  const gap = Math.max(one[direction] - endOf(other, direction), other[direction] - endOf(one, direction));
  return Math.max(0, gap + radiusOf(one, axis) + radiusOf(other, axis));
}

/**
 * For two pieces whose cuboids share floor: the heights of `piece` between which it would overlap the other,
 * and the `slack` of those. Undefined if it passes beside the other.
 */
export function clash(piece, other) {
  const [from, to] = [other.z - piece.dz, other.z + other.dz];
  const axis = piece.axis === "z" || other.axis === "z" ? "z" : piece.axis ?? other.axis;
  if (!axis || (axis !== "z" && piece.axis && other.axis && piece.axis !== other.axis)) return { from, to, slack: 0 };
  const radii = radiusOf(piece, axis) + radiusOf(other, axis);
  const apart = Math.hypot(...planeOf(axis).filter((each) => each !== "z").map((each) => distance(piece, other, axis, each)));
  if (apart >= radii - SLACK) return undefined;
  const sinks = axis === "z" ? 0 : Math.floor(radii - Math.sqrt(radii ** 2 - apart ** 2));
  return { from: from + sinks, to: to - sinks, slack: sinks && SLACK };
}

/** Of two whose cuboids share floor. */
export function restsOn(upper, lower) {
  const { to, slack } = clash(upper, lower) ?? {};
  return Math.abs(to - upper.z) <= slack;
}

/** The corners at which a cylinder touches two of its parallel `neighbours`, or one and a wall of the `room`. */
export function hollows(cylinder, neighbours, room) {
  const { axis } = cylinder;
  const [plane, radius] = [planeOf(axis), radiusOf(cylinder, axis)];
  const circles = neighbours.filter((other) => other.axis === axis)
    .map((other) => ({ u: middleOf(other, plane[0]), v: middleOf(other, plane[1]), reach: radius + radiusOf(other, axis) }));
  const [us, vs] = plane.map((each) => (each === "z" ? [radius] : [room[each] + radius, endOf(room, each) - radius]));
  const bothWays = (reach, along) => [1, -1].map((sign) => sign * Math.sqrt(reach ** 2 - along ** 2));
  const centres = circles.flatMap(({ u, v, reach }, at) => [
    ...us.flatMap((wall) => bothWays(reach, wall - u).map((aside) => [wall, v + aside])),
    ...vs.flatMap((wall) => bothWays(reach, wall - v).map((aside) => [u + aside, wall])),
    ...circles.slice(0, at).flatMap((other) => {
      const apart = Math.hypot(other.u - u, other.v - v);
      const [du, dv, along] = [(other.u - u) / apart, (other.v - v) / apart, (apart ** 2 + reach ** 2 - other.reach ** 2) / (2 * apart)];
      return bothWays(reach, along).map((aside) => [u + along * du - aside * dv, v + along * dv + aside * du]);
    }),
  ]);
  return centres.filter((centre) => centre.every(Number.isFinite))
    .map((centre) => ({ [axis]: cylinder[axis], ...Object.fromEntries(plane.map((each, at) => [each, Math.round(centre[at] - radius)])) }));
}
