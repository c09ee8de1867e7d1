// A container's contour: a preset's, or typed corners, with a sketch to scale.

import { svg } from "../../view/lib/elements.js";
import { actions, button, element, fieldset, fill, hint, labelled, select } from "../lib/dom.js";
import { boundField, convertedFields } from "../lib/fields.js";
import { rowList } from "../lib/row-list.js";
import { CONTOUR, presetOf } from "./equipment-kinds.js";

const [WIDTH, HEIGHT, MARGIN] = [300, 150, 18];

const isCorner = ([y, z]) => Number.isFinite(y) && Number.isFinite(z);

/** What is no number yet is left out. */
function contourSketch({ contour, width, height }) {
  const corners = contour.filter(isCorner);
  const [wide, high] = [width, height].map((size, axis) => Math.max(Number(size) || 0, ...corners.map((corner) => corner[axis])));
  if (!(wide > 0 && high > 0)) return undefined;
  const scale = Math.min((WIDTH - 2 * MARGIN) / wide, (HEIGHT - 2 * MARGIN) / high);
  const at = ([y, z]) => [MARGIN + y * scale, HEIGHT - MARGIN - z * scale];
  const [left, top] = at([0, Number(height) || high]);
  const numeral = (corner, index) =>
    svg("text", { x: at(corner)[0] + (2 * corner[0] < wide ? -9 : 9), y: at(corner)[1] + (corner[1] ? 0 : 12), "text-anchor": "middle" }, String(index + 1));
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "sketch contour", role: "img", "aria-label": "The contour, within the width and the height" },
    svg("rect", { x: left, y: top, width: (Number(width) || wide) * scale, height: HEIGHT - MARGIN - top }),
    svg("polygon", { points: corners.map(at).join(" ") }),
    ...contour.flatMap((corner, index) => (isCorner(corner) ? [numeral(corner, index)] : [])),
  );
}

/** The indexes of these corners, anticlockwise around their middle. */
function anticlockwise(corners) {
  const [y, z] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const angle = (at) => Math.atan2(corners[at][1] - z, corners[at][0] - y);
  return [...corners.keys()].sort((one, other) => angle(one) - angle(other));
}

/** `line` is changed in place. `show` gets its figures as they were read, with its preset's, and must follow any change. */
export function contourControls(line, presets) {
  const contourOf = (source) => source && convertedFields(source, [CONTOUR], source.units, line.units).contour;
  const [sketch, note] = [element("div"), hint()];
  const shaped = presets.filter(({ contour }) => contour).map(({ name, description }) => [name, description]);
  const source = select({ onchange: () => take(contourOf(presetOf({ preset: source.value }, presets))) }, [["", "Choose…"], ...shaped]);
  const sorter = button("Put the corners in order", () => take(anticlockwise(contourOf(line)).map((at) => line.contour[at])), { className: "link" });
  const list = rowList({
    addText: "Add a corner",
    createRow: (corner = []) => ({ controls: fieldset("", CONTOUR.fields.map((field) => boundField(corner, field, line))), value: () => corner }),
    onChange: () => {
      if (!line.contour) contourOf(presetOf(line, presets))?.forEach((corner) => list.add(corner));
      if (list.rows().length) line.contour = list.values();
      else delete line.contour;
    },
  });

  function take(corners) {
    source.value = "";
    list.clear();
    line.contour = corners;
    corners.forEach((corner) => list.add(corner));
    list.node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function show(figures) {
    fill(sketch, figures.contour && contourSketch(figures));
    fill(note, figures.contour && !line.contour ? "The preset's, as sketched. Its slopes bear nothing."
      : "For a cross-section with slopes, as an air unit has. Give its corners anticlockwise, and at least two on the floor.");
    const corners = contourOf(line) ?? [];
    const order = corners.every(isCorner) ? anticlockwise(corners) : [];
    sorter.hidden = order.every((at, place) => at === (order[0] + place) % order.length);
  }

  line.contour?.forEach((corner) => list.add(corner));
  const node = element("fieldset", { className: "plain corners" }, element("legend", {}, "Contour"), note, sketch, actions(sorter), labelled("Copy the corners of", source), list.node);
  return { node, show };
}
