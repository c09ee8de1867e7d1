// Compares HI-BHA's iterations with LAFF and the block search, once the reader unfolds it.

import { svg } from "../../view/lib/elements.js";
import { get } from "../lib/api.js";
import { element, fill, hint, notice, table } from "../lib/dom.js";
import { ALGORITHMS, number, percent } from "../lib/words.js";

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SYMBOLS = [
  "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
  "m-4.5-4.5h9v9h-9z",
  "m0-6l6 6l-6 6l-6-6z",
  "m0-6l6 10h-12z",
  "m-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z",
  "m0 6l6-10h-12z",
];
const DASHES = { laff: "2 4", blocks: "9 5" };
const HEIGHT = 360;
const MARGIN = { left: 72, right: 20, top: 12, bottom: 48 };
const PIXELS_PER_TICK = 70;

/** HI-BHA's `utilisation` is of its first container alone, so it cannot stand beside the others'. */
const fillOf = ({ loaded_volume, unused_volume }) => loaded_volume / (loaded_volume + unused_volume) || 0;
const best = (tries) => tries.reduce((most, one) => Math.max(most, fillOf(one)), 0);
const frameOf = ({ orientation }) => orientation.map((size) => number(size)).join(" × ");

const text = (words, attributes) => svg("text", { "text-anchor": "middle", fill: "currentColor", ...attributes }, words);

const mark = (series, [x, y], ...children) =>
  svg("path", { class: "mark", d: `M${x} ${y}${SYMBOLS[series % 6]}`, fill: COLOURS[series % 6], opacity: 0.8 }, ...children);

const rivalLine = (algorithm, from, to, y) =>
  svg("path", { d: `M${from} ${y}H${to}`, stroke: "#333", "stroke-width": 2, "stroke-dasharray": DASHES[algorithm] });

/** Round `ticks` that enclose the values, and the pixel between `from` and `to` that a value is `at`. */
function axisOf(values, from, to) {
  const least = values.reduce((one, other) => Math.min(one, other));
  const most = values.reduce((one, other) => Math.max(one, other));
  const rough = (most - least || most / 10 || 1) / Math.max(2, Math.abs(to - from) / PIXELS_PER_TICK);
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough);
  const [first, last] = [Math.max(0, Math.ceil(least / step) - 1), Math.floor(most / step) + 1];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step),
    at: (value) => from + (to - from) * (value / step - first) / (last - first),
  };
}

function plot(width, orientations, rivals, unit) {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const layered = orientations.flatMap(([, tries]) => tries);
  const across = axisOf(layered.map((one) => one.layer_thickness), left, right);
  const up = axisOf([...layered.map(fillOf), ...rivals.map(([, tries]) => best(tries))], bottom, top);
  const grid = [...across.ticks.map((tick) => `M${across.at(tick)} ${top}V${bottom}`), ...up.ticks.map((tick) => `M${left} ${up.at(tick)}H${right}`)];
  const chart = svg("svg",
    { class: "chart", viewBox: `0 0 ${width} ${HEIGHT}`, "font-size": 13, role: "img", "aria-label": "Volume filled, by layer thickness" },
    svg("path", { d: grid.join(""), stroke: "#d8dee5" }),
    ...across.ticks.map((tick) => text(number(tick, 4), { x: across.at(tick), y: bottom + 18 })),
    ...up.ticks.map((tick) => text(`${number(100 * tick, 3)}%`, { x: left - 6, y: up.at(tick) + 4, "text-anchor": "end" })),
    text(`Thickness of the first layer (${unit})`, { x: (left + right) / 2, y: HEIGHT - 8 }),
    text("Fill of the whole plan", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }),
    ...rivals.map(([algorithm, tries]) => rivalLine(algorithm, left, right, up.at(best(tries)))));
  orientations.forEach(([name, tries], series) => {
    for (const one of tries) {
      const words = `HI-BHA ${name}\nLayer of ${number(one.layer_thickness, 4)}\n`
        + `Whole plan: ${percent(fillOf(one))}\nFirst container: ${percent(one.utilisation)}`;
      chart.append(mark(series, [across.at(one.layer_thickness), up.at(fillOf(one))], svg("title", {}, words)));
    }
  });
  return chart;
}

function legend(orientations, rivals) {
  const entry = (sign, words) =>
    element("span", { className: "pv-key" }, svg("svg", { width: 28, height: 12, "aria-hidden": "true" }, sign), words);
  return hint([
    ...orientations.map(([name], series) => entry(mark(series, [18, 6]), `HI-BHA ${name}`)),
    ...rivals.map(([algorithm, tries]) => entry(rivalLine(algorithm, 2, 25, 7), `${ALGORITHMS[algorithm]}, best: ${percent(best(tries))}`)),
  ].map((each) => [each, " "]));
}

function comparison(iterations, plan, width) {
  if (!iterations.length) return hint("This job has no iterations on record.");
  const byAlgorithm = [...Map.groupBy(iterations, (one) => one.algorithm)];
  const rivals = byAlgorithm.filter(([algorithm]) => algorithm in DASHES);
  const orientations = [...Map.groupBy(iterations.filter((one) => one.orientation && one.layer_thickness !== null), frameOf)];
  const rows = byAlgorithm.map(([algorithm, tries]) => [
    [ALGORITHMS[algorithm] ?? algorithm, algorithm === plan.algorithm && " (made this plan)"],
    number(tries.length),
    percent(best(tries)),
    `${number(tries.reduce((sum, one) => sum + one.elapsed_ms, 0) / 1000, 3)} s`,
  ]);
  const guide = "Each mark is one of HI-BHA's iterations, and each shape an orientation of the container. "
    + "Every fill is of a whole plan, over all the containers that it needed.";
  return [
    orientations.length > 0 && [hint(guide), legend(orientations, rivals), plot(width, orientations, rivals, plan.units.length)],
    Object.assign(table(["Algorithm", "Iterations", "Best fill", "Time"], rows), { tabIndex: 0 }),
  ];
}

/** Fetches and draws nothing until it is unfolded. If the one that it replaces was, it is too. */
export function showIterations(node, jobPath, plan) {
  const body = element("div");
  async function draw() {
    fill(body, hint("Loading…"));
    try {
      const { iterations } = await get(`${jobPath}/iterations`);
      fill(body, comparison(iterations, plan, Math.max(300, body.clientWidth)));
    } catch (error) {
      fill(body, notice("bad", error.message));
    }
  }
  const details = element("details",
    { className: "card", open: node.querySelector("details")?.open ?? false, ontoggle: () => details.open && draw() },
    element("summary", {}, "How the algorithms compared"), body);
  fill(node, details);
}
