// The shapes of the printed drawings.

import { svg } from "../lib/elements.js";
import { ACROSS, ALONG, UP } from "../lib/plan.js";

const STRIPE_SHARE = 0.25;

/**
 * `rectangles` are each a left edge, a bottom edge, a width and a height, with the floor at 0.
 * After those may come `true`, for the disc within.
 */
export function path(name, rectangles, scale) {
  const outlines = rectangles.map((rectangle) => {
    const [left, bottom, across, up] = rectangle.map((length) => length * scale);
    const arc = (by) => `a${across / 2} ${up / 2} 0 0 0 ${by} 0`;
    if (rectangle[4]) return `M${left} ${-bottom - up / 2}${arc(across)}${arc(-across)}z`;
    return `M${left} ${-bottom}h${across}v${-up}h${-across}z`;
  });
  return svg("path", { class: name, d: [...new Set(outlines)].join("") });
}

/** A part as a rectangle for `path`, seen along each axis. A cylinder is round along its own. */
export const endOf = ({ y, z, dy, dz, axis }) => [y, z, dy, dz, axis === ALONG];
export const sideOf = ({ x, z, dx, dz, axis }) => [x, z, dx, dz, axis === ACROSS];
export const topOf = ({ x, y, dx, dy, axis }) => [x, y, dx, dy, axis === UP];

/** The hatching of a rectangle: the corners of each slanting stripe, cut off at its edges. */
function stripes(across, up, spacing) {
  const ends = (offset) => [
    offset < 0 ? [0, -offset] : [offset, 0],
    offset < across - up ? [offset + up, up] : [across, across - offset],
  ];
  const all = [];
  for (let from = spacing / 2 - up; from < across; from += spacing) {
    const [[start, end], [nextStart, nextEnd]] = [ends(from), ends(Math.min(across, from + STRIPE_SHARE * spacing))];
    all.push([start, nextStart, nextEnd, end]);
  }
  return all;
}

/** As `path`, on a ground and with slanting stripes. */
export function hatched(name, rectangles, scale, spacing) {
  const outlines = rectangles.flatMap((rectangle) => {
    const [left, bottom, across, up] = rectangle.map((length) => length * scale);
    return stripes(across, up, spacing)
      .map((corners) => `M${corners.map(([along, above]) => `${left + along} ${-bottom - above}`).join("L")}z`);
  });
  return svg("g", { class: name }, path("ground", rectangles, scale),
    svg("path", { class: "stripes", d: [...new Set(outlines)].join("") }));
}

/** A QR code, from its rows of dark and light squares. It has its own ground, to be read on any. */
export function qrCode(rows) {
  const side = rows.length;
  const squares = rows.flatMap((row, down) => row.flatMap((isDark, left) => (isDark ? [[left, side - down - 1, 1, 1]] : [])));
  return svg("svg", { class: "qr", viewBox: `0 ${-side} ${side} ${side}`, role: "img", "aria-label": "The crew's link as a QR code", "shape-rendering": "crispEdges" },
    svg("rect", { y: -side, width: side, height: side, fill: "#fff" }), path("squares", squares, 1));
}
