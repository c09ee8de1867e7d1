// Lists the jobs that a file of several shipments will make.

import { element, fill, hint, labelled, notice, table } from "../lib/dom.js";
import { count, number } from "../lib/words.js";

const MOST_LISTED = 200;

/** What is kept of a shipment's request, whose lines would fill the browser's memory. */
export const summaryOf = ({ name, items, containers }) => ({
  name,
  lines: items.length,
  boxes: items.reduce((sum, { quantity = 1 }) => sum + quantity, 0),
  weight: items.reduce((sum, { quantity = 1, weight = 0 }) => sum + quantity * weight, 0),
  containers,
});

const kindWords = (lines) => lines.map(({ id, preset, quantity }) => `${quantity ? `up to ${quantity} × ` : ""}${id ?? preset ?? "own sizes"}`).join(", ");

/** A job without containers of its own gets the `draft`'s, so `review` must follow a change to those. */
export function jobList(jobs, units, draft) {
  const finder = element("input", { type: "search", oninput: review, onkeydown: (event) => event.key === "Enter" && event.preventDefault() });
  const listing = element("div");
  const lacking = jobs.filter(({ containers }) => !containers.length);
  let drawn;

  function review() {
    const [wanted, usual] = [finder.value.trim().toLowerCase(), kindWords(draft.containers) || "None"];
    if (drawn === (drawn = JSON.stringify([wanted, usual]))) return;
    const found = jobs.filter(({ name }) => name.toLowerCase().includes(wanted));
    const cells = ({ name, lines, boxes, weight, containers }) =>
      [name, number(lines), number(boxes), number(weight), kindWords(containers) || `${usual} (chosen below)`];
    fill(listing, table(["Job", "Lines", "Boxes", `Weight (${units.weight})`, "Containers"], found.slice(0, MOST_LISTED).map(cells)),
      found.length > MOST_LISTED && hint(`And ${number(found.length - MOST_LISTED)} more.`), !found.length && hint("No job has that in its name."));
  }

  review();
  const node = element("div", { className: "job-list" },
    lacking.length > 0 && lacking.length < jobs.length
      && notice("wary", `The file names no truck for ${count(lacking.length, "shipment")}, first for ${lacking[0].name}. They get the containers chosen below.`),
    element("div", { className: "toolbar" }, element("h3", {}, `${count(jobs.length, "job")} will be made`), labelled("Find a job", finder)),
    listing);
  return { node, review, usesChosenContainers: lacking.length > 0 };
}
