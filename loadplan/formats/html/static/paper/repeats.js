// Finds steps that repeat earlier ones further on or higher up, so that paper need not draw them.

const LONGEST_ROUND = 120; // steps

/** Each step's first corner, and a `shape` that is the same for steps that differ only in x and z. */
function outlinesOf(steps) {
  const shapes = new Map();
  return steps.map(({ boxes, places }) => {
    const [{ x, z }] = boxes;
    const key = JSON.stringify(boxes.map((box) => [box.piece.id, box.x - x, box.y, box.z - z, box.dx, box.dy, box.dz]));
    if (!shapes.has(key)) shapes.set(key, shapes.size);
    return { shape: shapes.get(key), x, z, hasPlaces: places.length > 0 };
  });
}

/** How often the `length` steps before `start` come again, each time shifted alike along one `axis`. */
function repeatAt(outlines, start, length, axes) {
  const shift = (index, axis) => outlines[index][axis] - outlines[index - length][axis];
  const [along, up] = [shift(start, "x"), shift(start, "z")];
  const repeats = (index) => outlines[index].shape === outlines[index - length].shape
    && !outlines[index].hasPlaces && shift(index, "x") === along && shift(index, "z") === up;
  const axis = along ? "x" : "z";
  let end = start;
  if (Math.min(along, up) === 0 && axes.includes(axis)) while (end < outlines.length && repeats(end)) end += 1;
  return { length, times: Math.floor((end - start) / length), axis };
}

/**
 * Steps as parts, in order. A part is a `step` to draw, or the `rounds` in which the
 * steps of `model` come again, each further along `axis`, which is one of `axes`. `drawn` has
 * the number of the drawn step that each of the model's is like. A step with securing is always drawn.
 */
export function fold(steps, axes) {
  const outlines = outlinesOf(steps);
  const parts = [];
  const drawnAs = []; // by a step's index
  for (let start = 0; start < steps.length;) {
    let best = { length: 1, times: 0, axis: "x" };
    for (let length = 1; length <= Math.min(start, LONGEST_ROUND); length++) {
      const found = repeatAt(outlines, start, length, axes);
      if (found.length * found.times > best.length * best.times) best = found;
    }
    const { length, times, axis } = best;
    const round = (index) => steps.slice(start + index * length, start + (index + 1) * length);
    const drawn = times ? drawnAs.slice(-length) : [steps[start].number];
    for (let time = 0; time < (times || 1); time++) drawnAs.push(...drawn);
    parts.push(times
      ? { model: round(-1), drawn, rounds: Array.from({ length: times }, (_, index) => round(index)), axis }
      : { step: steps[start] });
    start += length * times || 1;
  }
  return parts;
}
