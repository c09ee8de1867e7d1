// A vehicle from the side, to scale, so that a position with the wrong sign or unit shows at once.

const [WIDTH, HEIGHT, MARGIN, CAB] = [480, 112, 34, 30];
const [ROOF, FLOOR, HUB, WHEEL] = [22, 68, 81, 10];

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter(Boolean));
  return node;
}

/** `length` is the hold's, and `names` are the axles'. What is no number yet is left out. */
export function vehicleSketch({ axles, kingpin }, length, names) {
  if (!(length > 0)) return undefined;
  const places = [0, length, kingpin, ...axles.map(({ x }) => x)].filter(Number.isFinite);
  const [first, last] = [Math.min(...places), Math.max(...places)];
  const at = (x) => MARGIN + CAB + (x - first) / (last - first) * (WIDTH - 2 * MARGIN - CAB);
  const text = (x, y, words, anchor = "middle") => shape("text", { x, y, "text-anchor": anchor }, words);
  return shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "sketch", role: "img", "aria-label": "The axles under the hold, from the side" },
    shape("path", { d: `M${MARGIN} ${FLOOR}v-22l10 -16H${at(0) - 4}V${FLOOR}z` }),
    shape("rect", { x: at(0), y: ROOF, width: at(length) - at(0), height: FLOOR - ROOF }),
    shape("path", { d: `M${at(0)} 4V${FLOOR}`, class: "mark" }),
    text(at(0) - 5, 14, "← minus", "end"),
    text(at(0) + 5, 14, "0 is the front wall; plus →", "start"),
    Number.isFinite(kingpin) && [shape("path", { d: `M${at(kingpin)} ${FLOOR - 8}v14`, class: "mark" }), text(at(kingpin), FLOOR - 12, "Kingpin")],
    axles.flatMap(({ x }, index) => (Number.isFinite(x) ? [shape("circle", { cx: at(x), cy: HUB, r: WHEEL }), text(at(x), HEIGHT - 6, names[index])] : [])),
  );
}
