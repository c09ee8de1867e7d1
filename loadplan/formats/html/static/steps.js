// Cuts a container's loading order into steps, each of which one drawing can show in full.
"use strict";

globalThis.loadplanSteps = (() => {
  const LETTERS = "ABCDEFGHJK"; // An I reads as a 1, or as the edge of a box.
  const MOST_ROWS = 1000;
  const NOISE = 1e-7;

  const near = (one, other) => Math.abs(one - other) < NOISE;
  const kindOf = (box) => `${box.dx} ${box.dy} ${box.dz} ${box.item}`;
  const groupOf = (box) => `${box.x} ${kindOf(box)}`;
  const overlap = (one, other, start, extent) =>
    one[start] < other[start] + other[extent] - NOISE && other[start] < one[start] + one[extent] - NOISE;
  const hides = (one, other) => overlap(one, other, "y", "dy") && overlap(one, other, "z", "dz");

  /**
   * A step is `groups` and `rows`. A row is like boxes, one behind the other. A group is the rows
   * of one item that are turned one way and start equally far from the front, which a drawing from
   * the door cannot show. A step ends before a box that would hide one of its rows from the door.
   */
  function cut(boxes) {
    const steps = [];
    let step;
    for (const box of boxes) {
      const place = `${box.y} ${box.z} ${kindOf(box)}`;
      let row = step?.rows.get(place);
      if (row && near(row.x + row.deep * row.dx, box.x)) {
        row.deep += 1;
      } else {
        if (!step || !takes(step, box)) steps.push(step = { groups: new Map(), rows: new Map() });
        if (!step.groups.has(groupOf(box))) {
          step.groups.set(groupOf(box), { ...box, letter: LETTERS[step.groups.size], count: 0 });
        }
        row = { ...box, deep: 1, letter: step.groups.get(groupOf(box)).letter };
        step.rows.set(place, row);
      }
      step.groups.get(groupOf(row)).count += 1;
    }
    return steps.map(({ groups, rows }) => ({ groups: [...groups.values()], rows: [...rows.values()] }));
  }

  function takes({ groups, rows }, box) {
    return (groups.has(groupOf(box)) || groups.size < LETTERS.length)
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
