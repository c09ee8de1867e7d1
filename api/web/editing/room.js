// The room in one container, and where boxes and cylinders come to rest in it. It knows none of the rules.
//
// A bundle is what is carried: `boxes`, measured from the corner of the cuboid `dx` × `dy` × `dz` around them.
// A spot is where that corner goes, and tells whether the bundle `isFree` of everything else there.

import { spanBetween } from "../lib/contour.js";
import { clash, endOf, hollows, restsOn } from "./shapes.js";

const CELLS = 1024;
const NEAREST_EDGES = 3;
/** A dragged bundle prefers a level on which this much of its base lies. */
const STEADY = 0.5;

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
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

  const floor = { x: 0, y: 0, dx: kind.length, dy: kind.width };

  /** The least and the most y of a bundle at this height. On a flat, half of its base stays on the floor. */
  function across(bundle, z) {
    let [least, most] = [Math.max(usable.y, -bundle.dy / 2), Math.min(endOf(usable, "y") - bundle.dy, kind.width - bundle.dy / 2)];
    for (const box of kind.contour ? bundle.boxes : []) {
      const [left, right] = spanBetween(kind.contour, z + box.z, z + topOf(box));
      [least, most] = [Math.max(least, left - box.y), Math.min(most, right - endOf(box, "y"))];
    }
    return [Math.ceil(least), Math.floor(most)];
  }

  function inside(bundle, axis, at, z) {
    const [least, most] = axis === "y" ? across(bundle, z) : [];
    return least <= most ? clamp(at, least, most) : clamp(at, usable[axis], endOf(usable, axis) - bundle[`d${axis}`]);
  }

  const fits = (bundle, z) => z + bundle.dz <= usable.dz && bundle.dx <= usable.dx && bundle.dy <= usable.dy;

  /** For each solid under or over the bundle: the heights between which the two would overlap, and over what area. */
  const barriers = (bundle, at) => bundle.boxes.flatMap(({ x, y, z, dx, dy, dz, axis }) => {
    const box = { x: at.x + x, y: at.y + y, dx, dy, dz, axis };
    return near(box).flatMap((other) => {
      const heights = clash(box, other);
      const area = shared(box.x, dx, other.x, other.dx) * shared(box.y, dy, other.y, other.dy);
      return heights ? { from: heights.from - z, to: heights.to - z, slack: heights.slack, area } : [];
    });
  });

  function spotAt(bundle, { x, y }, z, around = barriers(bundle, { x, y })) {
    const base = bundle.boxes.reduce((sum, box) => sum + (box.z ? 0 : box.dx * box.dy), 0);
    const borne = z ? around.reduce((sum, { to, slack, area }) => sum + (Math.abs(to - z) <= slack ? area : 0), 0) / base : 1;
    const [least, most] = across(bundle, z);
    const isInside = fits(bundle, z) && least <= y && y <= most;
    return { x, y, z, borne, isFree: isInside && !around.some(({ from, to, slack }) => from + slack < z && z < to - slack) };
  }

  const neighboursOf = (bundle, at, reach) => near({ x: at.x - reach, y: at.y - reach, dx: bundle.dx + 2 * reach, dy: bundle.dy + 2 * reach })
    .filter((other) => topOf(other) >= at.z && other.z < at.z + bundle.dz);

  /** The free and steady spots within `reach` at which a single cylinder nests among others, nearest first. */
  function nests(bundle, at, reach) {
    const [box, ...others] = bundle.boxes;
    if (!box.axis || others.length) return [];
    const away = ({ x, y }) => Math.hypot(x - at.x, y - at.y);
    const neighbours = neighboursOf(bundle, at, reach).filter((other) => box.axis !== "z" || topOf(other) > at.z);
    return hollows({ ...box, x: at.x, y: at.y, z: at.z }, neighbours, usable)
      .filter((place) => away(place) <= reach && Math.abs(place.z - at.z) <= bundle.dz / 2 && place.z >= 0 && place.x === inside(bundle, "x", place.x))
      .map((place) => spotAt(bundle, place, place.z)).filter(({ isFree, borne }) => isFree && borne >= STEADY)
      .sort((one, other) => away(one) - away(other));
  }

  /** Every spot over this place at which the bundle rests on something and stays under the roof, lowest first. */
  function column(bundle, at) {
    const around = barriers(bundle, at);
    return [...new Set([0, ...around.map(({ to }) => to).filter((z) => z > 0 && fits(bundle, z))])]
      .sort((one, other) => one - other).map((z) => spotAt(bundle, at, z, around));
  }

  /** The free spot over this place that is nearest to its height. Failing that, the nearest that is taken. */
  function rest(bundle, { x, y, z }) {
    const spots = column(bundle, { x: inside(bundle, "x", Math.round(x)), y: inside(bundle, "y", Math.round(y), z) });
    return spots.sort((one, other) => Number(other.isFree) - Number(one.isFree) || nearestTo(z)(one.z, other.z))[0];
  }

  /** Where along an axis the bundle would touch or line up with a wall, a neighbour or what it stands on. */
  function edges(bundle, at, axis, reach) {
    const extent = bundle[`d${axis}`];
    const places = [usable, floor, ...neighboursOf(bundle, at, reach)].flatMap((other) => [other[axis], endOf(other, axis)]).flatMap((edge) => [edge, edge - extent]);
    return [...new Set(places)].filter((place) => Math.abs(place - at[axis]) <= reach && place === inside(bundle, axis, place, at.z))
      .sort(nearestTo(at[axis]));
  }

  /** A free and steady spot at this very height or in a hollow, snapped to what is within `reach`. There may be none. */
  function snapped(bundle, at, reach) {
    const [nest] = nests(bundle, { ...at, x: Math.round(at.x), y: Math.round(at.y) }, reach);
    if (nest) return nest;
    const [xs, ys] = ["x", "y"].map((axis) =>
      [...edges(bundle, at, axis, reach).slice(0, NEAREST_EDGES), inside(bundle, axis, Math.round(at[axis] / grain) * grain, at.z)]);
    for (const x of xs) {
      for (const y of ys) {
        const spot = spotAt(bundle, { x, y }, at.z);
        if (spot.isFree && spot.borne >= STEADY) return spot;
      }
    }
  }

  const within = (bundle, at) => ({ x: inside(bundle, "x", at.x), y: inside(bundle, "y", at.y, at.z), z: at.z });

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

  /** Of the free spots with nothing above, the steadiest, then the least out of gauge, then the lowest, then the furthest in. There may be none. */
  function firstFree(bundle) {
    const seen = new Set();
    const steadiness = ({ borne }) => Math.min(1, borne);
    const reachOut = ({ y, z }) => Math.max(0, -y, y + bundle.dy - kind.width) + Math.max(0, z + bundle.dz - kind.height);
    // What is wider than the floor is centred.
    const start = { x: 0, y: Math.min(0, Math.round((kind.width - bundle.dy) / 2)), z: 0, dx: 0, dy: 0, dz: 0 };
    let best;
    for (const solid of [start, ...solids]) {
      const { x, y, z, dx, dy, axis } = solid;
      const nested = axis ? [z, topOf(solid)].flatMap((level) => nests(bundle, { x, y, z: level }, 2 * Math.min(dx, dy))) : [];
      for (const corner of [{ x, y, z }, { x: x + dx, y, z }, { x, y: y + dy, z }, ...(solid.y < 0 ? [{ x: x + dx, y: start.y, z }] : []), ...nested]) {
        const at = within(bundle, corner);
        if (seen.has(`${at.x} ${at.y}`)) continue;
        seen.add(`${at.x} ${at.y}`);
        const around = barriers(bundle, at);
        const spot = spotAt(bundle, at, around.reduce((most, { to }) => Math.max(most, to), 0), around);
        if (spot.isFree && (!best || (steadiness(best) - steadiness(spot) || reachOut(spot) - reachOut(best) || spot.z - best.z || spot.x - best.x || spot.y - best.y) < 0)) best = spot;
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
  const restingOn = (box) => near(box).filter((upper) => restsOn(upper, box));
  const loosened = new Set([...gone.flatMap(restingOn), ...put]);
  const heights = new Map();
  for (const box of [...boxes].sort((one, other) => one.z - other.z)) {
    if (!loosened.has(box) || box.isOnBoard) continue;
    const under = near(box).flatMap((other) => clash(box, heights.has(other) ? { ...other, z: heights.get(other) } : other) ?? [])
      .filter(({ to, slack }) => to <= box.z + slack);
    const z = under.reduce((most, { to }) => Math.max(most, to), 0);
    if (z === box.z || under.some(({ to, slack }) => to >= box.z - slack)) continue;
    heights.set(box, z);
    for (const upper of restingOn(box)) loosened.add(upper);
  }
  return heights;
}
