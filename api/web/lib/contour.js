// The cross-section of a hold with slopes: convex corners [y, z], anticlockwise.

/** From where to where across a contour reaches at this height. Above it, the first is the greater. */
function spanAt(corners, z) {
  const crossings = corners.flatMap(([y0, z0], at) => {
    const [y1, z1] = corners[(at + 1) % corners.length];
    if (z0 === z) return [y0];
    return (z0 - z) * (z1 - z) < 0 ? [y0 + (y1 - y0) * (z - z0) / (z1 - z0)] : [];
  });
  return [Math.min(...crossings), Math.max(...crossings)];
}

/** The same for all heights from `low` to `high`. */
export function spanBetween(corners, low, high) {
  const [below, above] = [spanAt(corners, low), spanAt(corners, high)];
  return [Math.max(below[0], above[0]), Math.min(below[1], above[1])];
}
