// The room in one container, and where cuboids come to rest in it. It knows none of the rules.
//
// A bundle is what is carried: `boxes`, measured from the corner of the cuboid `dx` × `dy` × `dz` around them.
// A spot is where that corner goes, and tells whether the bundle `isFree` of everything else there.

const CELLS = 1024;
const NEAREST_EDGES = 3;
/** A dragged bundle prefers a level on which this much of its base lies. */
const STEADY = 0.5;

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
export const endOf = (cuboid, axis) => cuboid[axis] + cuboid[`d${axis}`];
const topOf = ({ z, dz }) => z + dz;
const shared = (from, length, otherFrom, otherLength) => Math.min(from + length, otherFrom + otherLength) - Math.max(from, otherFrom);
const nearestTo = (wanted) => (one, other) => Math.abs(one - wanted) - Math.abs(other - wanted);

/** Gives a function that finds the cuboids whose footprints overlap a given one. */
export function footprintIndex({ length, width }, cuboids) {
  const side = Math.max(Math.sqrt(length * width / CELLS), Math.max(length, width) / CELLS);
  const [columns, rows] = [Math.ceil(length / side), Math.ceil(width / side)];
  const cells = Array.from({ length: columns * rows }, () => []);
  const columnOf = (x) => clamp(Math.floor(x / side), 0, columns - 1);
  const rowOf = (y) => clamp(Math.floor(y / side), 0, rows - 1);

  function visit({ x, y, dx, dy }, act) {
    for (let column = columnOf(x); column <= columnOf(x + dx); column++) {
      for (let row = rowOf(y); row <= rowOf(y + dy); row++) act(cells[column * rows + row]);
    }
  }

  for (const cuboid of cuboids) visit(cuboid, (cell) => cell.push(cuboid));
  return (footprint) => {
    const { x, y, dx, dy } = footprint;
    const found = new Set();
    visit(footprint, (cell) => {
      for (const other of cell) if (other.x < x + dx && x < other.x + other.dx && other.y < y + dy && y < other.y + other.dy) found.add(other);
    });
    return [...found];
  };
}

/** The room that `boxes` leave in a container of this `kind`. */
export function roomOf(kind, boxes) {
  const { usable } = kind;
  const solids = [...kind.obstacles, ...boxes];
  const near = footprintIndex(kind, solids);
  const tops = [...new Set([0, ...solids.map(topOf)])].sort((one, other) => other - one);
  /** A round length, to which a place is rounded where nothing is near to snap to. */
  const grain = Math.max(1, 10 ** Math.floor(Math.log10(kind.width / 100)));

  const inside = (bundle, axis, at) => clamp(at, usable[axis], endOf(usable, axis) - bundle[`d${axis}`]);
  const fits = (bundle, z) => z + bundle.dz <= usable.dz && bundle.dx <= usable.dx && bundle.dy <= usable.dy;

  /** For each solid under or over the bundle: the heights between which the two would overlap, and over what area. */
  const barriers = (bundle, at) => bundle.boxes.flatMap(({ x, y, z, dx, dy, dz }) =>
    near({ x: at.x + x, y: at.y + y, dx, dy }).map((other) => ({
      from: other.z - z - dz, to: topOf(other) - z,
      area: shared(at.x + x, dx, other.x, other.dx) * shared(at.y + y, dy, other.y, other.dy),
    })));

  function spotAt(bundle, { x, y }, z, around = barriers(bundle, { x, y })) {
    const base = bundle.boxes.reduce((sum, box) => sum + (box.z ? 0 : box.dx * box.dy), 0);
    const borne = z ? around.reduce((sum, { to, area }) => sum + (to === z ? area : 0), 0) / base : 1;
    return { x, y, z, borne, isFree: fits(bundle, z) && !around.some(({ from, to }) => from < z && z < to) };
  }

  /** Every spot over this place at which the bundle rests on something and stays under the roof, lowest first. */
  function column(bundle, at) {
    const around = barriers(bundle, at);
    return [...new Set([0, ...around.map(({ to }) => to).filter((z) => z > 0 && fits(bundle, z))])]
      .sort((one, other) => one - other).map((z) => spotAt(bundle, at, z, around));
  }

  /** The free spot over this place that is nearest to its height. Failing that, the nearest that is taken. */
  function rest(bundle, { x, y, z }) {
    const spots = column(bundle, { x: inside(bundle, "x", Math.round(x)), y: inside(bundle, "y", Math.round(y)) });
    return spots.sort((one, other) => Number(other.isFree) - Number(one.isFree) || nearestTo(z)(one.z, other.z))[0];
  }

  /** Where along an axis the bundle would touch or line up with a wall, a neighbour or what it stands on. */
  function edges(bundle, at, axis, reach) {
    const extent = bundle[`d${axis}`];
    const neighbours = near({ x: at.x - reach, y: at.y - reach, dx: bundle.dx + 2 * reach, dy: bundle.dy + 2 * reach })
      .filter((other) => topOf(other) >= at.z && other.z < at.z + bundle.dz);
    const places = [usable, ...neighbours].flatMap((other) => [other[axis], endOf(other, axis)]).flatMap((edge) => [edge, edge - extent]);
    return [...new Set(places)].filter((place) => Math.abs(place - at[axis]) <= reach && place === inside(bundle, axis, place))
      .sort(nearestTo(at[axis]));
  }

  /** A free and steady spot at this very height, snapped to what is within `reach`. There may be none. */
  function snapped(bundle, at, reach) {
    const [xs, ys] = ["x", "y"].map((axis) =>
      [...edges(bundle, at, axis, reach).slice(0, NEAREST_EDGES), inside(bundle, axis, Math.round(at[axis] / grain) * grain)]);
    for (const x of xs) {
      for (const y of ys) {
        const spot = spotAt(bundle, { x, y }, at.z);
        if (spot.isFree && spot.borne >= STEADY) return spot;
      }
    }
  }

  const within = (bundle, at) => ({ x: inside(bundle, "x", at.x), y: inside(bundle, "y", at.y), z: at.z });

  /** The highest steady spot on a line of sight, which `placeAt` gives for each height. There may be none. */
  function sighted(bundle, placeAt, reach) {
    for (const z of tops.filter((top) => fits(bundle, top))) {
      const wanted = placeAt(z);
      const at = within(bundle, wanted);
      if (Math.abs(at.x - wanted.x) > reach + bundle.dx / 2 || Math.abs(at.y - wanted.y) > reach + bundle.dy / 2) continue;
      if (z && !near({ ...bundle, ...at }).some((other) => topOf(other) === z)) continue;
      const spot = snapped(bundle, at, reach);
      if (spot) return spot;
    }
  }

  /** The spot nearest to this place: beside what is in the way if that is close, and otherwise over or in it. */
  function nearby(bundle, wanted, reach) {
    const at = within(bundle, wanted);
    const [x, y] = ["x", "y"].map((axis) => edges(bundle, at, axis, reach)[0] ?? Math.round(at[axis] / grain) * grain);
    return snapped(bundle, at, reach) ?? snapped(bundle, at, Math.max(bundle.dx, bundle.dy) / 2) ?? rest(bundle, { x, y, z: at.z });
  }

  /** One move along an axis: to the next edge but at most by the bundle's size, or else by the grain. */
  function nudged(bundle, spot, axis, sign, isFine) {
    const stride = isFine ? grain : bundle[`d${axis}`];
    const edge = edges(bundle, spot, axis, stride).find((place) => sign * (place - spot[axis]) > 0);
    return rest(bundle, { ...spot, [axis]: edge ?? spot[axis] + sign * stride });
  }

  /** Of the free spots with nothing above, the steadiest, then the lowest, then the furthest in. There may be none. */
  function firstFree(bundle) {
    const seen = new Set();
    const steadiness = ({ borne }) => Math.min(1, borne);
    let best;
    for (const { x, y, dx, dy } of [{ ...usable, dx: 0, dy: 0 }, ...solids]) {
      for (const corner of [{ x, y }, { x: x + dx, y }, { x, y: y + dy }]) {
        const at = within(bundle, corner);
        if (seen.has(`${at.x} ${at.y}`)) continue;
        seen.add(`${at.x} ${at.y}`);
        const around = barriers(bundle, at);
        const spot = spotAt(bundle, at, around.reduce((most, { to }) => Math.max(most, to), 0), around);
        if (spot.isFree && (!best || (steadiness(best) - steadiness(spot) || spot.z - best.z || spot.x - best.x || spot.y - best.y) < 0)) best = spot;
      }
    }
    return best;
  }

  return { fits, column, rest, sighted, nearby, nudged, firstFree };
}

/**
 * Lets fall what has nothing under it any more, now that the `gone` have left and the `put` have come.
 * Gives a Map from each of the `boxes` that falls to its new height.
 */
export function falls(kind, boxes, gone, put) {
  const near = footprintIndex(kind, [...kind.obstacles, ...boxes]);
  const restingOn = (box) => near(box).filter(({ z }) => z === topOf(box));
  const loosened = new Set([...gone.flatMap(restingOn), ...put]);
  const heights = new Map();
  for (const box of [...boxes].sort((one, other) => one.z - other.z)) {
    if (!loosened.has(box) || box.isOnBoard) continue;
    const tops = near(box).map((other) => (heights.get(other) ?? other.z) + other.dz);
    const z = tops.reduce((most, top) => (top <= box.z ? Math.max(most, top) : most), 0);
    if (z === box.z) continue;
    heights.set(box, z);
    for (const upper of restingOn(box)) loosened.add(upper);
  }
  return heights;
}
