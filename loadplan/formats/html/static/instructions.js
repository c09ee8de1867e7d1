// The crew's loading instructions: numbered steps, with drawings in black, white and grey.
"use strict";

var loadplanInstructions = (() => {
  const { tag, number, percent, sizes, loadFacts, REASONS } = loadplanView;
  // Drawings are measured in tenths of a millimetre on paper.
  const PICTURE = 400;
  const STRIP = 46;
  const LETTER = 30;
  const GUIDE = "Each drawing is seen from the door. Load its white boxes wall by wall, each from the bottom up; grey "
    + "ones are already in. A×3 means three of A, one behind the other, in each place of that "
    + "block. The strip below a drawing shows in black where the step lies along the length. "
    + "Sizes are depth × width × height, as placed.";

  function shape(name, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children);
    return element;
  }

  const least = (parts, measure) => parts.reduce((low, part) => Math.min(low, measure(part)), Infinity);

  function drawing(load, rows, earlier) {
    const scale = PICTURE / Math.max(load.width, load.height);
    const [width, height] = [load.width * scale, load.height * scale];
    const outline = ({ y, z, dy, dz }) =>
      `M${y * scale} ${height - z * scale}h${dy * scale}v${-dz * scale}h${-dy * scale}z`;
    const path = (name, parts) => shape("path", { class: name, d: parts.map(outline).join("") });
    const label = ({ y, z, dy, dz, letter, deep }) => {
      const text = deep > 1 ? `${letter}×${deep}` : letter;
      const size = Math.max(15, Math.min(LETTER, dz * scale, 1.2 * dy * scale / text.length));
      const [x, top] = [(y + dy / 2) * scale, height - (z + dz / 2) * scale];
      return shape("text", { class: "label", x, y: top + 0.36 * size, "font-size": size }, text);
    };
    const blocks = loadplanSteps.blocks(rows);
    const along = PICTURE / load.length;
    const from = least(rows, (row) => row.x);
    const to = -least(rows, (row) => -row.x - row.deep * row.dx);
    const strip = { y: height + 10, height: 12 };
    return shape("svg", { viewBox: `-3 -3 ${PICTURE + 6} ${height + STRIP + 6}` },
      path("earlier", earlier), path("box", rows), path("block", blocks), ...blocks.map(label),
      shape("rect", { class: "block", width, height }),
      shape("rect", { class: "box", ...strip, width: PICTURE }),
      shape("rect", { ...strip, x: from * along, width: (to - from) * along }),
      shape("text", { y: height + STRIP, "font-size": 22 }, "front"),
      shape("text", { x: PICTURE, y: height + STRIP, "font-size": 22, "text-anchor": "end" }, "door"));
  }

  function instruction({ letter, boxes }, items, stops, unit) {
    const [{ item, dx, dy, dz }] = boxes;
    const { description, height } = items.get(item);
    const pose = Math.abs(dz - height) < 0.002 ? "upright" : "on its side";
    const start = least(boxes, (box) => box.x);
    const place = start === 0 ? "against the front wall" : `starting ${number(start)} ${unit} from the front`;
    const notes = [`${sizes(dx, dy, dz)} ${unit}`, stops.size && `stop ${stops.get(item)}`, description];
    return tag("li", {}, tag("b", { className: "letter" }, letter),
      tag("b", {}, `${number(boxes.length)} × ${item}`), `, ${pose}, ${place} `,
      tag("small", {}, notes.filter(Boolean).join(" · ")));
  }

  /** Rising numbers with each run shortened, as in "1 to 4, 7". */
  function ranges(numbers) {
    const runs = [];
    for (const each of numbers) {
      if (runs.at(-1)?.last === each - 1) runs.at(-1).last = each;
      else runs.push({ first: each, last: each });
    }
    return runs.map(({ first, last }) => (first === last ? first : `${first} to ${last}`)).join(", ");
  }

  function sheet(load, units, items, stops) {
    const boxes = load.placements;
    const earlier = new Map();
    const parts = loadplanSteps.cut(boxes);
    const steps = parts.map(({ kinds, rows }, index) => {
      // Only what reaches as far as this step can bear it or stand beside it.
      const from = least(rows, (row) => row.x);
      for (const row of earlier.keys()) if (earlier.get(row) <= from) earlier.delete(row);
      const picture = drawing(load, rows, [...earlier.keys()]);
      for (const row of rows) earlier.set(row, row.x + row.deep * row.dx);
      return tag("li", { className: "step" }, picture, tag("div", {}, tag("h3", {}, `Step ${index + 1}`),
        tag("ul", {}, ...kinds.map((kind) => instruction(kind, items, stops, units.length)))));
    });
    const { weight, centre, axles } = loadFacts(load, units);
    const alike = load.numbers.length > 1;
    const lines = parts.reduce((sum, { kinds }) => sum + kinds.length, 0);
    const list = tag("ol", { className: lines > 4 * parts.length ? "wide" : "narrow" });
    steps.forEach((step) => list.append(step));
    return tag("section", { className: "sheet" },
      tag("h2", {}, `Container${alike ? "s" : ""} ${ranges(load.numbers)}: ${load.id}${alike ? ", loaded alike" : ""}`),
      tag("p", {}, `${sizes(load.length, load.width, load.height)} ${units.length}. `,
        `Boxes: ${number(boxes.length)}. Fill: ${percent(load.utilisation)}. Weight: ${weight}. `,
        `Centre of gravity: ${centre}.`, axles && ` Axle loads: ${axles}.`),
      tag("p", { className: "guide" }, GUIDE), list);
  }

  function write(element, { summary, unloaded, warnings, units }, loads, items, stops) {
    element.append(tag("p", {}, `Containers: ${number(summary.containers)}. `,
      `Boxes to load: ${number(summary.items_loaded)}. Left behind: ${number(summary.items_left)}.`));
    for (const { message } of warnings) element.append(tag("p", {}, tag("b", {}, "Note: "), message));
    for (const load of loads) element.append(sheet(load, units, items, stops));
    if (unloaded.length) element.append(tag("h2", {}, "Do not load"));
    for (const { item, quantity, reason } of unloaded) {
      element.append(tag("p", {}, tag("b", {}, `${number(quantity)} × ${item}`), `: ${REASONS[reason].toLowerCase()}`));
    }
  }

  return { write };
})();
