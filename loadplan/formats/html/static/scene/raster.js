// Draws cuboids and cylinders into pixels, row by row with a depth buffer. It does not use WebGL, which is emulated
// or missing where there is no GPU. The buffer of owners also tells what is under the pointer.

import { TILE } from "./patterns.js";

const [PLAIN, HATCHED, SEE_THROUGH] = [0, 1, 2];
const FAR_DIMMING = 0.3;
const EDGE = { width: 0.5, darkness: 0.68, smallestFace: 14 }; // Lengths are in CSS pixels.
const STRIPE_SPACING = 8;
// Keeps the pixels' centres off the edges, where rounding could leave them to neither face.
const CENTRE = 0.5003;

// Math.min and Math.max take care over NaN and -0, which costs too much for each pixel.
const lesser = (one, other) => (one < other ? one : other);
const greater = (one, other) => (one > other ? one : other);

/** `share` is out of 256. Red and blue are multiplied in one go. */
const dimmed = (pixel, share) =>
  0xff000000 | ((pixel & 0xff00ff) * share >>> 8) & 0xff00ff | ((pixel & 0xff00) * share >>> 8) & 0xff00;

const tinted = (pixel, tint, share) => (pixel >>> 24 === 0xff
  ? dimmed(pixel, 256 - share) + (dimmed(tint, share) & 0xffffff)
  : tint & 0xffffff | Math.max(share, pixel >>> 24) << 24);

/** The buffers of a picture of `width` × `height` CSS pixels, with `ratio` of its own along each. */
export function newSurface(width, height, ratio) {
  const image = new ImageData(Math.ceil(width * ratio), Math.ceil(height * ratio));
  const size = image.width * image.height;
  return { image, ratio, pixels: new Int32Array(image.data.buffer), depths: new Float32Array(size), owners: new Int32Array(size) };
}

/**
 * Gives a function that draws one face of a cuboid: the one across `axis` that is turned to the eye.
 * A face is a parallelogram, in which `u` and `v` are a pixel's distances from two of its edges.
 */
function facePainter({ image: { width, height }, ratio, pixels, depths, owners }, lens, axis) {
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const [right, down, origin] = [lens.right, lens.down, lens.origin].map((parts) => Float64Array.from(parts, (part) => part * ratio));
  const eye = Float64Array.from(lens.eye);
  const area = right[first] * down[second] - right[second] * down[first];
  const uUnit = Math.hypot(right[second], down[second]) / Math.abs(area);
  const vUnit = Math.hypot(right[first], down[first]) / Math.abs(area);
  // Along a level edge nothing changes. A tiny slope spares that a case of its own.
  const [uRight, uDown] = [down[second] / area / uUnit || 1e-12, -right[second] / area / uUnit];
  const [vRight, vDown] = [-down[first] / area / vUnit || 1e-12, right[first] / area / vUnit];
  const [uDepth, vDepth] = [uUnit * eye[first], vUnit * eye[second]];
  const depthRight = uRight * uDepth + vRight * vDepth;
  const edge = EDGE.width * ratio + 0.5;
  const spacing = STRIPE_SPACING * ratio;
  const tileStep = 2 / ratio | 0;

  return (low, high, index, pixel, finish, owner, tile) => {
    const level = (eye[axis] > 0 ? high : low)[3 * index + axis];
    const along = low[3 * index + first], across = low[3 * index + second];
    const length = high[3 * index + first] - along, breadth = high[3 * index + second] - across;
    const left = origin[0] + level * right[axis] + along * right[first] + across * right[second] - CENTRE;
    const top = origin[1] + level * down[axis] + along * down[first] + across * down[second] - CENTRE;
    const nearness = level * eye[axis] + along * eye[first] + across * eye[second];
    const uEnd = length / uUnit, vEnd = breadth / vUnit;
    const firstRow = Math.max(0, Math.ceil(top + Math.min(0, length * down[first]) + Math.min(0, breadth * down[second])));
    const endRow = Math.min(height, Math.ceil(top + Math.max(0, length * down[first]) + Math.max(0, breadth * down[second])));
    // Full edges would turn a load of small boxes black.
    const darkness = 256 * EDGE.darkness * Math.min(1, 0.35 + Math.min(uEnd, vEnd) / (EDGE.smallestFace * ratio));

    for (let row = firstRow; row < endRow; row++) {
      const uStart = (row - top) * uDown - left * uRight, vStart = (row - top) * vDown - left * vRight;
      const uIn = -uStart / uRight, uOut = (uEnd - uStart) / uRight;
      const vIn = -vStart / vRight, vOut = (vEnd - vStart) / vRight;
      const from = Math.ceil(lesser(width, greater(0, greater(lesser(uIn, uOut), lesser(vIn, vOut))))) | 0;
      const to = Math.ceil(greater(0, lesser(width, lesser(greater(uIn, uOut), greater(vIn, vOut))))) | 0;
      const depthStart = nearness + uStart * uDepth + vStart * vDepth;
      for (let column = from, at = row * width + from; column < to; column++, at++) {
        const depth = depthStart + column * depthRight;
        if (depth <= depths[at]) continue;
        const u = uStart + column * uRight, v = vStart + column * vRight;
        const inside = lesser(lesser(u, uEnd - u), lesser(v, vEnd - v));
        if (finish === SEE_THROUGH) {
          const isStripe = (column + row) % spacing < spacing / 6;
          pixels[at] = tinted(pixels[at], pixel, inside < 2 * edge ? 240 : isStripe ? 190 : 28);
          if (!owners[at]) owners[at] = owner;
          continue;
        }
        depths[at] = depth;
        owners[at] = owner;
        if (inside < edge) pixels[at] = dimmed(pixel, 256 - darkness * lesser(1, edge - inside) | 0);
        else if (tile) pixels[at] = tile[row * tileStep % TILE * TILE + column * tileStep % TILE] ? dimmed(pixel, 80) : pixel;
        else pixels[at] = finish === HATCHED && (u + v) % spacing < spacing / 4 ? dimmed(pixel, 100) : pixel;
      }
    }
  };
}

/**
 * Gives a function that draws the cylinders along `axis`. Each pixel's line of sight is cut with the true shape.
 * Where that line crosses the picture's plane, it is `aside` of the axis, `ahead` of it toward the eye, and at `level` along it.
 */
function cylinderPainter({ image: { width, height }, ratio, pixels, depths, owners }, lens, axis) {
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const scale = lens.scale * ratio;
  const [right, down] = [lens.right, lens.down].map((parts) => parts.map((part) => part / lens.scale));
  // Seen square on, a tiny slant spares a case of its own.
  const eye = lens.eye.map((part) => (Math.abs(part) < 1e-6 ? 1e-6 : part));
  const slant = Math.hypot(eye[first], eye[second]), rise = eye[axis];
  const partsOf = (way) => [(way[first] * eye[second] - way[second] * eye[first]) / slant || 1e-12,
    (way[first] * eye[first] + way[second] * eye[second]) / slant, way[axis]];
  const [[asideRight, aheadRight, levelRight], [asideDown, aheadDown, levelDown]] = [right, down].map(partsOf);
  const [edge, tileStep, perSlant, perRise] = [EDGE.width * ratio + 0.5, 2 / ratio | 0, 1 / slant, 1 / rise];
  const endLight = axis === 2 ? 1 : 0.66 + 0.32 * Math.abs(rise);
  // The light falls from above and from the left.
  const sheen = -0.12 * (asideRight + asideDown);

  return (low, high, index, pixel, tile) => {
    const middle = [0, 1, 2].map((each) => (low[3 * index + each] + high[3 * index + each]) / 2);
    const [radius, half] = [first, axis].map((each) => (high[3 * index + each] - low[3 * index + each]) * scale / 2);
    const [left, top] = lens.project(middle).map((at) => at * ratio - CENTRE);
    const nearness = middle[0] * lens.eye[0] + middle[1] * lens.eye[1] + middle[2] * lens.eye[2];
    const reach = (way) => half * Math.abs(way[axis]) + radius * Math.hypot(way[first], way[second]);
    const [across, up, nearest] = [reach(right), reach(down), nearness + reach(eye) / scale];
    const darkness = EDGE.darkness * Math.min(1, 0.35 + 2 * radius / (EDGE.smallestFace * ratio));
    const slab = half * Math.abs(perRise), rim = radius * Math.abs(rise) + 1;
    for (let row = Math.max(0, Math.ceil(top - up)), endRow = Math.min(height, top + up); row < endRow; row++) {
      const below = row - top;
      const one = (-radius - below * asideDown) / asideRight, other = (radius - below * asideDown) / asideRight;
      const from = Math.ceil(lesser(width, greater(0, left + greater(-across, lesser(one, other))))) | 0;
      const to = Math.ceil(greater(0, lesser(width, left + lesser(across, greater(one, other))))) | 0;
      for (let column = from, at = row * width + from; column < to; column++, at++) {
        if (nearest <= depths[at]) continue;
        const beside = column - left;
        const aside = beside * asideRight + below * asideDown, ahead = beside * aheadRight + below * aheadDown;
        const level = beside * levelRight + below * levelDown;
        const chord = Math.sqrt(greater(0, radius * radius - aside * aside));
        const wall = (chord - ahead) * perSlant, end = slab - level * perRise;
        const hit = lesser(wall, end), depth = nearness + hit / scale;
        if (depth <= depths[at] || hit < greater((-chord - ahead) * perSlant, end - 2 * slab)) continue;
        depths[at] = depth;
        owners[at] = index + 1;
        let inside, light = endLight;
        if (end < wall) {
          const toward = ahead + hit * slant, out = Math.sqrt(aside * aside + toward * toward);
          inside = (radius - out) * (rim + (radius - rim) * Math.abs(aside) / (out + 1)) / radius;
        } else {
          inside = lesser(radius - Math.abs(aside), (half - Math.abs(level + hit * rise)) * slant);
          light = 0.58 + (0.3 * chord + sheen * aside) / radius;
        }
        if (inside < edge) light *= 1 - darkness * lesser(1, edge - inside);
        else if (tile?.[row * tileStep % TILE * TILE + column * tileStep % TILE]) light *= 0.3;
        pixels[at] = dimmed(pixel, 256 * light | 0);
      }
    }
  };
}

/**
 * Draws `solids` in their `colours`, which are pixels, or 0 for one that is left out. `veils` are
 * drawn over them, see-through, each with a `low` and a `high` corner and a `pixel`. `sides` are the hold's.
 * A solid that has one of `marks` gets its pattern.
 */
export function draw(surface, lens, sides, solids, colours, veils, marks = []) {
  const { low, high, axes, covers, owners } = solids;
  surface.pixels.fill(0);
  surface.owners.fill(0);
  surface.depths.fill(-Infinity);
  const painters = lens.facing.map((axis) => facePainter(surface, lens, axis));
  lens.facing.forEach((axis, side) => {
    const isHigh = lens.eye[axis] > 0;
    // Tops are brightest, and then the side that is turned more to the eye.
    const slanted = axis === 2 ? 1 : 0.66 + 0.32 * Math.abs(lens.eye[axis]);
    // Later boxes are mostly nearer, and what they hide need not be coloured.
    for (let index = colours.length - 1; index >= 0; index--) {
      const cover = covers[6 * index + 2 * axis + Number(isHigh)];
      if (!colours[index] || axes[index] >= 0 || (cover >= 0 && colours[cover])) continue;
      // Seen square on, only dimming tells far faces from near ones.
      const distance = (isHigh ? sides[axis] - high[3 * index + axis] : low[3 * index + axis]) / sides[axis];
      const light = painters.length > 1 ? slanted : 1 - FAR_DIMMING * Math.max(0, distance);
      const finish = owners[index].isObstacle ? HATCHED : PLAIN;
      painters[side](low, high, index, dimmed(colours[index], 256 * light | 0), finish, index + 1, marks[index]?.tile);
    }
  });
  const roundPainters = [0, 1, 2].map((axis) => cylinderPainter(surface, lens, axis));
  // The nearest come first, since a pixel that is hidden already costs little.
  const nearness = (index) => low[3 * index] * lens.eye[0] + low[3 * index + 1] * lens.eye[1] + low[3 * index + 2] * lens.eye[2];
  const cylinders = [...axes.keys()].filter((index) => axes[index] >= 0 && colours[index]);
  for (const index of cylinders.sort((one, other) => nearness(other) - nearness(one))) {
    roundPainters[axes[index]](low, high, index, colours[index], marks[index]?.tile);
  }
  veils.forEach((veil, index) => {
    for (const paint of painters) paint(Float64Array.from(veil.low), Float64Array.from(veil.high), 0, veil.pixel, SEE_THROUGH, -index - 1);
  });
}

/** The index of the `solid` at a point in CSS pixels, or else of the `veil`. Neither is set where nothing is drawn. */
export function ownerAt({ image: { width, height }, ratio, owners }, [right, down]) {
  const [column, row] = [Math.floor(right * ratio), Math.floor(down * ratio)];
  const owner = column >= 0 && column < width && row >= 0 && row < height ? owners[row * width + column] : 0;
  return { solid: owner > 0 ? owner - 1 : undefined, veil: owner < 0 ? -owner - 1 : undefined };
}
