// Boxes, decks and obstacles as the arrays of cuboids that raster.js draws. Lengths are whole ticks.

/** A deck as boards on three runners, so that it does not look like one more box. */
function timbers(deck) {
  if (deck.dz <= 0) return [];
  const [start, extent] = deck.dx < deck.dy ? ["x", "dx"] : ["y", "dy"];
  const [height, width] = [0.7 * deck.dz, deck[extent] / 8];
  const runner = (share) => ({ ...deck, dz: height, [extent]: width, [start]: deck[start] + share * (deck[extent] - width) });
  return [{ ...deck, z: deck.z + height, dz: deck.dz - height }, ...[0, 0.5, 1].map(runner)];
}

/** The bars of a cage's walls, which stand on its deck. */
function bars({ x, y, z, dx, dy, dz, walls }) {
  if (!walls) return [];
  const thick = Math.min(dx, dy) / 40;
  const bar = (along, across, up, extents) => ({ dx: thick, dy: thick, dz: thick,
    x: x + along * (dx - thick), y: y + across * (dy - thick), z: z + dz + up * (walls - thick), ...extents });
  return [0, 1].flatMap((side) => [
    ...[0, 1 / 3, 2 / 3, 1].flatMap((share) => [bar(side, share, 0, { dz: walls }), bar(share, side, 0, { dz: walls })]),
    ...[1 / 3, 2 / 3, 1].flatMap((up) => [bar(0, side, up, { dx }), bar(side, 0, up, { dy })]),
  ]);
}

const stir = (hash, length) => Math.imul(hash ^ hash >>> 15 ^ length, 0x9e3779b1);
const hashOf = (x, y, z) => stir(stir(stir(0, x), y), z) >> 2;

/**
 * For each cuboid's six faces, low then high along each axis, the cuboid that covers it, or -1.
 * Only neighbours that share a corner are found, which in a load of blocks is most of them.
 */
function coversOf(low, high, axes) {
  const count = low.length / 3;
  const covers = new Int32Array(6 * count).fill(-1);
  const byCorner = new Map();
  for (let one = 0; one < count; one++) byCorner.set(hashOf(low[3 * one], low[3 * one + 1], low[3 * one + 2]), one);
  const spans = (outer, inner, axis) =>
    low[3 * outer + axis] <= low[3 * inner + axis] && high[3 * outer + axis] >= high[3 * inner + axis];
  const hides = (outer, inner, axis) =>
    axes[outer] < 0 && spans(outer, inner, (axis + 1) % 3) && spans(outer, inner, (axis + 2) % 3);
  for (let one = 0; one < count; one++) {
    for (let axis = 0; axis < 3; axis++) {
      const next = byCorner.get(
        hashOf((axis === 0 ? high : low)[3 * one], (axis === 1 ? high : low)[3 * one + 1], (axis === 2 ? high : low)[3 * one + 2]));
      if (next === undefined || next === one || low[3 * next + axis] !== high[3 * one + axis]) continue;
      if (hides(next, one, axis)) covers[6 * one + 2 * axis + 1] = next;
      if (hides(one, next, axis)) covers[6 * next + 2 * axis] = one;
    }
  }
  return covers;
}

/**
 * Each cuboid's `low` and `high` corner, three numbers apiece, its `covers`, and the part that `owners` says it draws.
 * `axes` has the axis of the cylinder within it, or -1.
 */
export function solidsOf(parts) {
  const [cuboids, owners] = [[], []];
  for (const part of parts) {
    for (const cuboid of part.isDeck ? [...timbers(part), ...bars(part)] : [part]) {
      cuboids.push(cuboid);
      owners.push(part);
    }
  }
  const [low, high] = [new Float64Array(3 * cuboids.length), new Float64Array(3 * cuboids.length)];
  cuboids.forEach(({ x, y, z, dx, dy, dz }, index) => {
    low.set([x, y, z], 3 * index);
    high.set([x + dx, y + dy, z + dz], 3 * index);
  });
  const axes = Int8Array.from(cuboids, ({ axis }) => axis ?? -1);
  return { low, high, axes, covers: coversOf(low, high, axes), owners };
}
