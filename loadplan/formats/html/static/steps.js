// Cuts a container's loading order into steps, each of which one drawing can show in full.
"use strict";

var loadplanSteps = (() => {
  const MOST_KINDS = 10;
  const MOST_ROWS = 1000;
  const NOISE = 1e-7;

  const near = (one, other) => Math.abs(one - other) < NOISE;
  const kindOf = (box) => `${box.dx} ${box.dy} ${box.dz} ${box.item}`;
  const overlap = (one, other, start, extent) =>
    one[start] < other[start] + other[extent] - NOISE && other[start] < one[start] + one[extent] - NOISE;
  const hides = (one, other) => overlap(one, other, "y", "dy") && overlap(one, other, "z", "dz");

  /**
   * A step is `kinds` (boxes of one item, turned one way) and `rows` (like boxes, one behind the
   * other). It ends before a box that would hide one of its rows from the door.
   */
  function cut(boxes) {
    const steps = [];
    let step;
    for (const box of boxes) {
      const kind = kindOf(box);
      const place = `${box.y} ${box.z} ${kind}`;
      const row = step?.rows.get(place);
      if (row && near(row.x + row.deep * row.dx, box.x)) {
        row.deep += 1;
      } else {
        if (!step || !takes(step, box)) steps.push(step = { kinds: new Map(), rows: new Map() });
        if (!step.kinds.has(kind)) {
          step.kinds.set(kind, { letter: String.fromCharCode(65 + step.kinds.size), boxes: [] });
        }
        step.rows.set(place, { ...box, deep: 1, letter: step.kinds.get(kind).letter });
      }
      step.kinds.get(kind).boxes.push(box);
    }
    return steps.map(({ kinds, rows }) => ({ kinds: [...kinds.values()], rows: [...rows.values()] }));
  }

  function takes({ kinds, rows }, box) {
    return (kinds.has(kindOf(box)) || kinds.size < MOST_KINDS)
      && rows.size < MOST_ROWS
      && ![...rows.values()].some((row) => hides(row, box));
  }

  /** Like rows that make a rectangle, joined into blocks, so that each needs just one label. */
  const blocks = (rows) => joined(joined(rows, "z", "dz", "y", "dy"), "y", "dy", "z", "dz");

  function joined(parts, start, extent, otherStart, otherExtent) {
    const done = [];
    const open = new Map();
    for (const part of [...parts].sort((one, other) => one[start] - other[start])) {
      const line = `${part.letter} ${part.deep} ${part[otherStart]} ${part[otherExtent]}`;
      const last = open.get(line);
      if (last && near(last[start] + last[extent], part[start])) {
        last[extent] += part[extent];
      } else {
        done.push({ ...part });
        open.set(line, done.at(-1));
      }
    }
    return done;
  }

  return { cut, blocks };
})();
