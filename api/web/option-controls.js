// How a job is solved. An empty control leaves the choice to the file or the server.

import { amount, element, labelled, select } from "./dom.js";
import { ALGORITHMS } from "./words.js";

export function optionControls() {
  const algorithms = [["", "Default"], ["auto", "Best of all"], ...Object.entries(ALGORITHMS)];
  const arrangements = [
    ["", "Default: the file's, or safe and easy to build"],
    ["stable", "Safe and easy to build"],
    ["compact", "Shortest, for freight paid by the loading metre"],
  ];
  const priorities = [["", "Normal"], ["high", "High"], ["low", "Low"]];
  return element(
    "div",
    { className: "fields" },
    labelled("Arrangement", select({ name: "arrangement" }, arrangements)),
    labelled("Time limit (seconds)", amount({ name: "time_limit", placeholder: "10" })),
    labelled("Base supported (0 to 1)", amount({ name: "min_support", max: 1, placeholder: "0.8" })),
    labelled("Algorithm", select({ name: "algorithm" }, algorithms)),
    labelled("Priority", select({ name: "priority" }, priorities)),
  );
}
