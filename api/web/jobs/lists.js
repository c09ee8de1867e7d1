// Live lists of jobs and of batches, a page at a time.

import { get } from "../lib/api.js";
import { actions, button, element, refill, table } from "../lib/dom.js";
import { follow } from "../lib/live.js";
import { nameOf, outcome } from "../lib/words.js";
import { batchProgress, command, isUnfinished } from "./job-parts.js";
import { jobTable, titleCell } from "./job-table.js";

const JOBS = {
  name: "jobs",
  pageSize: 20,
  isBusy: isUnfinished,
  tableOf: (jobs, refresh) => jobTable(jobs, refresh, true),
};

const BATCHES = {
  name: "batches",
  pageSize: 5,
  isBusy: (batch) => !batch.done,
  tableOf: (batches, refresh) => table(["Batch", "Jobs", "Plans", "Actions"], batches.map((batch) => [
    titleCell(`/batches/${batch.id}`, nameOf("Batch", batch), batch.created_at),
    batchProgress(batch),
    outcome(batch.totals),
    !batch.done && command("Cancel all", `/v1/batches/${batch.id}/cancel`, refresh),
  ])),
};

async function liveList({ name, pageSize, isBusy, tableOf }, whenEmpty, filter) {
  const node = element("div");
  const cursors = [];

  function read() {
    const query = new URLSearchParams({ ...filter, limit: pageSize });
    if (cursors.length) query.set("cursor", cursors.at(-1));
    return get(`/v1/${name}?${query}`);
  }

  function pageButton(text, turn) {
    const press = () => {
      turn();
      refresh();
    };
    return button(text, press, { id: `${text}-${name}` });
  }

  function draw(page) {
    const [entries, next] = [page[name], page.next];
    const paging = actions(
      cursors.length > 0 && pageButton("Newer", () => cursors.pop()),
      next && pageButton("Older", () => cursors.at(-1) === next || cursors.push(next)),
    );
    refill(node, entries.length ? tableOf(entries, () => refresh()) : whenEmpty, paging);
  }

  const refresh = await follow({ read, draw, isBusy: (page) => page[name].some(isBusy) });
  return node;
}

export const jobList = (whenEmpty, filter) => liveList(JOBS, whenEmpty, filter);
export const batchList = (whenEmpty) => liveList(BATCHES, whenEmpty, { job_ids: false });
