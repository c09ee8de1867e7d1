// Every job and batch of the key's owner.

import { address } from "./address.js";
import { card, element, empty, fill, heading } from "./dom.js";
import { batchList, jobList } from "./lists.js";

export async function showJobs(main) {
  const [jobs, batches] = await Promise.all([
    jobList(empty("No jobs yet. ", element("a", { href: address("/") }, "Plan a load"), " to make one.")),
    batchList(empty("No batches yet. Jobs that are submitted together appear here.")),
  ]);
  fill(main, heading("Jobs and batches"), card("Jobs", jobs), card("Batches", batches));
}
