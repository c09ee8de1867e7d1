// The crew's loading instructions: numbered steps, with drawings in black, white and grey.
"use strict";

globalThis.loadplanInstructions = (() => {
  const { tag, number, percent, sizes, loadFacts, whyLeft } = loadplanView;
  // In the units of a drawing, which the style sheet scales to the paper.
  const PICTURE = 400;
  const LETTER = 30;
  const SIDE_VIEW = { length: 400, height: 72, caption: 24, margin: 70 };
  const SLICES = 100;
  const GUIDE = "The large drawing is seen from the door. Load its white boxes wall by wall, each from "
    + "the bottom up; grey ones are already in. A×3 means three of A, one behind the other, in each "
    + "place of that block. The small drawing is seen from the side, with the step in black. "
    + "Sizes are depth × width × height, as placed.";

  function shape(name, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children);
    return element;
  }

  const endOf = ({ x, dx, deep }) => x + deep * dx;

  /** `rectangles` are each a left edge, a bottom edge, a width and a height, with the floor at 0. */
  function path(name, rectangles, scale) {
    const outlines = rectangles.map((rectangle) => {
      const [left, bottom, across, up] = rectangle.map((length) => length * scale);
      return `M${left} ${-bottom}h${across}v${-up}h${-across}z`;
    });
    return shape("path", { class: name, d: [...new Set(outlines)].join("") });
  }

  function fromTheDoor(load, rows, blocks, earlier) {
    const scale = PICTURE / Math.max(load.width, load.height);
    const ends = (name, parts) => path(name, parts.map(({ y, z, dy, dz }) => [y, z, dy, dz]), scale);
    const label = ({ y, z, dy, dz, letter, deep }) => {
      const text = deep > 1 ? `${letter}×${deep}` : letter;
      const isTall = deep > 1 && dz > 2 * dy && dy * scale < 0.7 * LETTER * text.length;
      const [along, across] = (isTall ? [dz, dy] : [dy, dz]).map((length) => length * scale);
      const size = Math.max(18, Math.min(LETTER, across, 1.2 * along / text.length));
      const transform = `translate(${(y + dy / 2) * scale} ${-(z + dz / 2) * scale}) rotate(${isTall ? -90 : 0})`;
      return shape("text", { class: "label", transform, y: 0.36 * size, "font-size": size }, text);
    };
    const height = load.height * scale;
    return shape("svg", { class: "from-the-door", viewBox: `-3 ${-height - 3} ${PICTURE + 6} ${height + 6}` },
      ends("earlier", earlier), ends("box", rows), ends("block", blocks),
      path("block", [[0, 0, load.width, load.height]], scale), ...blocks.map(label));
  }

  function fromTheSide(load, blocks, skyline) {
    const { length, height, caption, margin } = SIDE_VIEW;
    const scale = Math.min(length / load.length, height / load.height);
    const slice = load.length / SLICES;
    const word = (text, x, anchor) =>
      shape("text", { x, y: -4, "font-size": caption, "text-anchor": anchor }, text);
    const top = Math.max(caption, load.height * scale) + 2;
    const viewBox = `${-margin} ${-top} ${length + 2 * margin} ${top + 2}`;
    return shape("svg", { class: "from-the-side", viewBox },
      path("loaded", skyline.flatMap((up, index) => (up ? [[index * slice, 0, slice, up]] : [])), scale),
      path("now", blocks.map(({ x, z, dx, dz, deep }) => [x, z, deep * dx, dz]), scale),
      path("hold", [[0, 0, load.length, load.height]], scale),
      word("front", -8, "end"), word("door", load.length * scale + 8, "start"));
  }

  /** A skyline is the cargo's height in each slice of the length. It stays small however many boxes are in. */
  function raise(skyline, load, block) {
    const [first, last] = [block.x, endOf(block)].map((x) => Math.round(SLICES * x / load.length));
    for (let index = first; index < last; index++) skyline[index] = Math.max(skyline[index], block.z + block.dz);
  }

  function instruction({ letter, count, item, x, dx, dy, dz }, items, stops, unit) {
    const { description, height } = items.get(item);
    const pose = Math.abs(dz - height) < 0.002 ? "upright" : "on its side";
    const place = x === 0 ? "against the front wall" : `${number(x)}\u00a0${unit} from the front`;
    const notes = [`${sizes(dx, dy, dz)} ${unit}`, stops.size && `stop ${stops.get(item)}`, description];
    return tag("li", {}, tag("b", { className: "letter" }, letter),
      tag("b", {}, `${number(count)} × ${item}`), `, ${pose}, ${place} `,
      tag("small", {}, notes.filter(Boolean).join(" · ")));
  }

  /** What to bring to the door, in the order in which it is first needed. */
  function pickList(boxes) {
    const counts = new Map();
    for (const { item } of boxes) counts.set(item, (counts.get(item) ?? 0) + 1);
    const lines = [...counts].map(([item, count]) => `${number(count)}\u00a0×\u00a0${item}`);
    return tag("p", { className: "pick-list" }, tag("b", {}, "To load: "), lines.join("; "));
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

  /** Every step names its container, since pages get parted on the dock. */
  function stepList(load, parts, name, lineOf) {
    const lines = parts.reduce((sum, { groups }) => sum + groups.length, 0);
    const isWide = lines > 4 * parts.length || parts.length <= 4;
    const list = tag("ol", { className: isWide ? "wide" : "narrow" });
    const skyline = new Array(SLICES).fill(0);
    let near = [];
    parts.forEach(({ groups, rows }, index) => {
      const blocks = loadplanSteps.blocks(rows);
      // Only what reaches as far as this step can bear it or stand beside it.
      const from = Math.min(...groups.map((group) => group.x));
      near = near.filter((row) => endOf(row) > from);
      list.append(tag("li", { className: "step" },
        fromTheDoor(load, rows, blocks, near),
        tag("div", { className: "step-name" },
          tag("h3", {}, `Step ${index + 1}`), tag("small", {}, ` of ${parts.length} · ${name}`)),
        fromTheSide(load, blocks, skyline),
        tag("ul", {}, ...groups.map(lineOf))));
      near.push(...rows);
      for (const block of blocks) raise(skyline, load, block);
    });
    return list;
  }

  function sheet(load, units, items, stops) {
    const boxes = load.placements;
    const { weight, centre, axles } = loadFacts(load, units);
    const alike = load.numbers.length > 1;
    const name = `Container${alike ? "s" : ""} ${ranges(load.numbers)}`;
    // A container without an id has its position in the request, which means nothing to the crew.
    const kind = /^\d{1,2}$/.test(load.id) ? `type ${load.id}` : load.id;
    const lineOf = (group) => instruction(group, items, stops, units.length);
    return tag("section", { className: "sheet" },
      tag("h2", {}, `${name}: ${kind}${alike ? ", loaded alike" : ""}`),
      tag("p", {}, `${sizes(load.length, load.width, load.height)} ${units.length}. `,
        `Boxes: ${number(boxes.length)}. Fill: ${percent(load.utilisation)}. Weight: ${weight}. `,
        `Centre of gravity: ${centre}.`, axles && ` Axle loads: ${axles}.`),
      pickList(boxes), tag("p", { className: "guide" }, GUIDE),
      stepList(load, loadplanSteps.cut(boxes), name, lineOf));
  }

  function write(element, { summary, unloaded, warnings, units }, loads, items, stops) {
    element.append(tag("p", {}, `Containers: ${number(summary.containers)}. `,
      `Boxes to load: ${number(summary.items_loaded)}. Left behind: ${number(summary.items_left)}.`));
    for (const { message } of warnings) element.append(tag("p", {}, tag("b", {}, "Note: "), message));
    for (const load of loads) element.append(sheet(load, units, items, stops));
    if (unloaded.length) element.append(tag("h2", {}, "Do not load"));
    for (const left of unloaded) {
      element.append(tag("p", {}, tag("b", {}, `${number(left.quantity)} × ${left.item}`), `: ${whyLeft(left).toLowerCase()}`));
    }
  }

  return { write };
})();
