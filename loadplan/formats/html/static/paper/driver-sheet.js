// The driver's page of one container: the floor plan, and beside it the axle loads and the lines on board.

import { grouped, joined, number, tag } from "../lib/elements.js";
import { axleChart } from "../road/axle-chart.js";
import { floorGuide, floorPlan, placesTold } from "../road/floor-plan.js";
import { letterOf } from "./steps.js";

const DRAWING = { length: 960, width: 270, isUpright: true };
const MM_PER_UNIT = 0.235;
const FACTS = ["Weight", "Out of gauge", "Floor metres", "Spare length", "Body", "To secure"];
// What the column beside the drawing holds, in lines of text.
const ROOM = { lines: 58, letters: 72, chart: 7, leg: 1.27 };

const linesOf = (text) => Math.ceil(text.length / ROOM.letters) + 0.3;

/** By stop. Where the page has no room for all, dangerous goods are the last to be left out. */
function cargoTable({ picks }, { pieces }, room) {
  const lines = picks.map(([id, count]) => ({ ...pieces.get(id), count }));
  const kept = [...lines].sort((one, other) => Number(!one.hazard) - Number(!other.hazard))
    .filter(({ hazard }) => (room -= 1 + (hazard ? Math.ceil(2 * hazard.length / ROOM.letters) : 0)) >= 0)
    .sort((one, other) => one.stop - other.stop || one.letter.length - other.letter.length || one.letter.localeCompare(other.letter));
  const row = (piece) => tag("tr", {}, tag("td", {}, letterOf(piece)),
    tag("td", {}, tag("div", {}, joined(`${number(piece.count)} × ${piece.name}`, piece.description)), piece.hazard && tag("b", {}, `◆ ${piece.hazard}`)),
    tag("td", {}, piece.stop && `stop ${piece.stop}`), tag("td", {}, piece.weight && `${piece.weight}${piece.count > 1 ? " each" : ""}`));
  return [tag("table", { className: "on-board" }, tag("tbody", {}, ...kept.map(row))),
    kept.length < lines.length && tag("p", {}, `The list of what to pick has all ${number(lines.length)} lines.`)];
}

/** Of an unpacked container that has a `floor`. */
export function driverSheet(load, plan) {
  const { facts, weighing, notes } = load;
  const drawing = floorPlan(load, plan, DRAWING);
  drawing.setAttribute("width", `${MM_PER_UNIT * Number(drawing.getAttribute("width"))}mm`);
  const figures = FACTS.filter((label) => facts[label]).flatMap((label) => [`${label}: `, tag("b", {}, facts[label]), ". "]);
  const guide = [floorGuide(load), facts["Floor metres"] && plan.metres_note].filter(Boolean).join(" ");
  const deeds = [...grouped(placesTold(load), ({ brief }) => brief)]
    .map(([words, places]) => [`${places.map(({ label, z }) => (z ? `${label} (higher up)` : label)).join(", ")}: `, words]);
  const used = [guide, ...notes, ...deeds.map((parts) => parts.join(""))].reduce((sum, text) => sum + linesOf(text), weighing ? ROOM.chart + ROOM.leg * weighing.legs.length : 0);
  const beside = tag("div", {}, tag("p", {}, ...figures), tag("p", {}, tag("b", {}, plan.unchecked)),
    ...notes.map((words) => tag("p", {}, tag("b", {}, "Note: "), words)),
    ...deeds.map(([labels, words]) => tag("p", {}, tag("b", {}, labels), words)),
    weighing && tag("h3", {}, "Axle loads"), weighing && axleChart(weighing),
    tag("h3", {}, "On board"), ...cargoTable(load, plan, ROOM.lines - used), tag("p", { className: "guide" }, guide));
  return { title: `For the driver. ${load.title}`, blocks: [tag("div", { className: "driver" }, drawing, beside)], steps: [] };
}
