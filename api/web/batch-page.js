// One batch and its jobs.

import { get } from "./api.js";
import { card, element, empty, fill, heading, hint, refill } from "./dom.js";
import { batchProgress, command } from "./job-parts.js";
import { jobList } from "./lists.js";
import { follow } from "./live.js";
import { moment, nameOf, outcome } from "./words.js";

export async function showBatch(main, id) {
  const path = `/v1/batches/${id}`;
  const head = element("header");
  const draw = (batch) =>
    refill(
      head,
      heading(nameOf("Batch", batch)),
      hint(`Submitted ${moment(batch.created_at)}`),
      element("p", {}, batchProgress(batch), ` · ${outcome(batch.totals)}`),
      !batch.done && command("Cancel all", `${path}/cancel`, () => refresh()),
    );
  const refresh = await follow({ read: () => get(path), draw, isBusy: (batch) => !batch.done });
  fill(main, head, card("Jobs", await jobList(empty("Its jobs were deleted."), { batch: id })));
}
