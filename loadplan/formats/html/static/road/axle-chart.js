// The axle loads on each leg against their limits: a table of bars, for the screen and the paper.

import { svg, tag } from "../lib/elements.js";

// Where the limit stands, in percent of a bar's room. The rest is for an overload.
const LIMIT = 88;

function bar({ share, least, is_broken }) {
  if (share === null) return null;
  const at = (part) => `${Math.max(0, Math.min(100, LIMIT * part))}%`;
  const mark = (name, part) => svg("line", { class: name, x1: at(part), x2: at(part), y2: "100%" });
  const band = (name, part) => svg("rect", { class: name, y: "18%", width: at(part), height: "64%" });
  return svg("svg", { "aria-hidden": "true" }, band("axle-room", 1), band(is_broken ? "axle-load axle-broken" : "axle-load", share),
    mark("axle-most", 1), ...least ? [mark("axle-least", least)] : []);
}

export function axleChart({ verdict, is_broken, basis, columns, legs, rest }) {
  const cell = (reading) => tag("td", {}, tag(reading.is_broken ? "b" : "span", {}, reading.words), bar(reading));
  const hasLeast = legs[0].bars.some(({ least }) => least);
  return tag("div", { className: "axle-chart" },
    tag("p", {}, tag("b", { className: is_broken ? "axle-fault" : "" }, verdict), ` ${basis}`),
    tag("table", {},
      tag("thead", {}, tag("tr", {}, tag("th", { scope: "col" }, "When"),
        ...columns.map(({ name, limits }) => tag("th", { scope: "col" }, name, ...limits.split(", ").map((limit) => tag("small", {}, limit)))))),
      tag("tbody", {}, ...legs.map(({ name, bars }) => tag("tr", {}, tag("th", { scope: "row" }, name), ...bars.map(cell))))),
    tag("p", {}, tag("small", {}, `The solid line is the limit${hasLeast ? ", and the dotted one the minimum" : ""}. ${rest}`)));
}
