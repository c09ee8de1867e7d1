// Every batch and job of the key's owner.

import { batchList, jobList } from "../jobs/lists.js";
import { address } from "../lib/address.js";
import { card, element, empty, fill, heading } from "../lib/dom.js";

export async function showJobs(main) {
  const isFiltered = new URLSearchParams(location.search).has("attention");
  const link = (path, text) => element("a", { href: address(path) }, text);
  const none = isFiltered ? empty("No job needs attention.") : empty("No jobs yet. ", link("/", "Plan a load"), " to make one.");
  const [jobs, batches] = await Promise.all([
    jobList(none, isFiltered ? { attention: true } : {}),
    batchList(null),
  ]);
  const filter = isFiltered ? link("/jobs", "Show all") : link("/jobs?attention", "Show only those that need attention");
  const batchCard = card("Batches", batches);
  batchCard.classList.add("batches");
  fill(main, heading("Jobs and batches"), batchCard, card(isFiltered ? "Jobs that need attention" : "Jobs", filter, jobs));
}
