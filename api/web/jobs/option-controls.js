// How a job is named and solved. An empty control leaves the choice to the server.

import { element } from "../lib/dom.js";
import { boundField } from "../lib/fields.js";
import { ALGORITHMS } from "../lib/words.js";

const choice = (path, label, choices) => ({ path, label, choices, properties: { name: path } });
const figure = (path, label, kind, properties) => ({ path, label, kind, properties });

export const MIXED_PALLETS = choice("options.mixed_pallets", "Mix lines on a pallet", [
  ["remainders", "Only what is left after a line's full pallets"],
  ["never", "Never: one line a pallet"],
  ["always", "Whatever needs the fewest pallets"],
]);
const name = (path, label, placeholder) => ({ path, label, kind: "text", properties: { placeholder, maxLength: 2000 } });
const [JOB_NAME, BATCH_NAME] = [name("name", "Job's name", "Optional"), name("batchName", "Batch's name", "The file's name")];
const MAIN = [
  figure("options.time_limit", "Time limit (seconds)", "number", { placeholder: "10" }),
  choice("options.arrangement", "Arrangement", [
    ["stable", "Safe and easy to build"],
    ["compact", "Shortest, for freight paid by the loading metre"],
  ]),
];
const MORE = [
  figure("options.min_support", "Base supported (0 to 1)", "number", { max: 1, placeholder: 0.8 }),
  choice("options.algorithm", "Algorithm", [["auto", "Best of all"], ...Object.entries(ALGORITHMS)]),
  choice("priority", "Priority in the queue", [["normal", "Normal"], ["high", "High"], ["low", "Low"]]),
  figure("options.effort", "Trial loads, instead of the clock", "count"),
  figure("options.seed", "Seed", "count", { min: 0, placeholder: "0" }),
];

export const OPTION_FIELDS = [JOB_NAME, ...MAIN, ...MORE, MIXED_PALLETS];

export function optionControls(draft, isBatch = false) {
  const fields = (list) => element("div", { className: "fields" }, list.map((field) => boundField(draft, field)));
  return [fields([isBatch ? BATCH_NAME : JOB_NAME, ...MAIN]), element("details", {}, element("summary", {}, "More options"), fields(MORE))];
}
