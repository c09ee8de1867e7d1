// Compares HI-BHA's iterations with LAFF and the block search. No label holds users' text.

import { get } from "./api.js";
import { card, element, fill, hint, table } from "./dom.js";
import { ALGORITHMS, number, percent } from "./words.js";

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross", "x"];
const DASHES = { laff: "dot", blocks: "dash" };
const PERCENT_AXIS = { title: { text: "Fill of the whole plan" }, tickformat: ".1~%", automargin: true };

/** HI-BHA's `utilisation` is of its first container alone, so it cannot stand beside the others'. */
const fillOf = ({ loaded_volume, unused_volume }) => loaded_volume / (loaded_volume + unused_volume) || 0;
const best = (tries) => tries.reduce((most, one) => Math.max(most, fillOf(one)), 0);
const frameOf = ({ orientation }) => orientation.map((size) => number(size)).join(" × ");

const orientationTrace = ([name, tries], index) => ({
  name: `HI-BHA ${name}`,
  x: tries.map((one) => one.layer_thickness),
  y: tries.map(fillOf),
  customdata: tries.map((one) => one.utilisation),
  mode: "markers",
  marker: { size: 9, opacity: 0.8, color: COLOURS[index % 6], symbol: SYMBOLS[index % 6] },
  hovertemplate: "Layer of %{x}<br>Whole plan: %{y:.1%}<br>First container: %{customdata:.1%}"
    + "<extra>%{fullData.name}</extra>",
});

/** On an axis of its own, so that the line spans the chart whatever the thicknesses are. */
const rivalTrace = ([algorithm, tries]) => ({
  name: `${ALGORITHMS[algorithm]}, best: ${percent(best(tries))}`,
  x: [0, 1],
  y: [best(tries), best(tries)],
  xaxis: "x2",
  mode: "lines",
  line: { color: "#333", width: 2, dash: DASHES[algorithm] },
  hoverinfo: "skip",
});

function plot(chart, layered, byAlgorithm, unit) {
  const rivals = byAlgorithm.filter(([algorithm]) => algorithm in DASHES);
  const traces = [...[...Map.groupBy(layered, frameOf)].map(orientationTrace), ...rivals.map(rivalTrace)];
  const layout = {
    height: 440,
    margin: { t: 80, r: 10 },
    font: { family: getComputedStyle(chart).fontFamily },
    xaxis: { title: { text: `Thickness of the first layer (${unit})` }, zeroline: false },
    xaxis2: { overlaying: "x", range: [0, 1], visible: false, fixedrange: true },
    yaxis: PERCENT_AXIS,
    showlegend: true,
    legend: { orientation: "h", yref: "container", y: 1, yanchor: "top" },
    hoverlabel: { namelength: -1 },
  };
  return Plotly.newPlot(chart, traces, layout, { displayModeBar: false, responsive: true });
}

export async function showIterations(node, jobPath, plan) {
  const { iterations } = await get(`${jobPath}/iterations`);
  if (!iterations.length) return fill(node);
  const byAlgorithm = [...Map.groupBy(iterations, (one) => one.algorithm)];
  const layered = iterations.filter((one) => one.orientation && one.layer_thickness !== null);
  const chart = element("div", { role: "img", ariaLabel: "Volume filled, by layer thickness" });
  const rows = byAlgorithm.map(([algorithm, tries]) => [
    [ALGORITHMS[algorithm] ?? algorithm, algorithm === plan.algorithm && " (made this plan)"],
    number(tries.length),
    percent(best(tries)),
    `${number(tries.reduce((sum, one) => sum + one.elapsed_ms, 0) / 1000, 3)} s`,
  ]);
  const legend = "Each mark is one of HI-BHA's iterations, and each shape an orientation of the container. "
    + "Every fill is of a whole plan, over all the containers that it needed.";
  fill(node, card(
    "How the algorithms compared",
    layered.length > 0 && [hint(legend), chart],
    table(["Algorithm", "Iterations", "Best fill", "Time"], rows),
  ));
  if (layered.length) await plot(chart, layered, byAlgorithm, plan.units.length);
}
