// Live lists of jobs and of batches, a page at a time.

import { get } from "../lib/api.js";
import { actions, button, element, empty, refill, table } from "../lib/dom.js";
import { follow } from "../lib/live.js";
import { nameOf } from "../lib/words.js";
import { batchState, batchTotals, cancelAllButton, deleteBatchButton } from "./batch-parts.js";
import { isUnfinished } from "./job-parts.js";
import { jobTable, titleCell } from "./job-table.js";

function batchTable(refresh) {
  function draw(batches) {
    const node = table(["Batch", "Jobs", "Plans", "Actions"], batches.map((batch) => [
      titleCell(`/${batch.comparison ? "compare" : "batches"}/${batch.id}`, nameOf("Batch", batch), batch.created_at),
      batchState(batch),
      batchTotals(batch),
      actions(cancelAllButton(batch, refresh), deleteBatchButton(batch, refresh)),
    ]));
    node.classList.add("stacked");
    return node;
  }

  return { draw, withAccepted: (batches) => batches, forgetAccepted() {} };
}

export const JOBS = { name: "jobs", query: { limit: 20 }, isBusy: isUnfinished, tableOf: (refresh) => jobTable(refresh, true) };
export const BATCHES = { name: "batches", query: { limit: 5, job_ids: false }, isBusy: (batch) => !batch.done, tableOf: batchTable };

/**
 * Lists JOBS or BATCHES. Under their name, `view` keeps the cursors of the pages turned so far.
 * `filter` gives the route's parameters, `whenEmpty` what to show for none, and `onAction` hears of a button's work.
 */
export async function liveList({ name, query, isBusy, tableOf }, view, { filter, whenEmpty, onAction }) {
  const node = element("div");
  const rows = tableOf(onAction);
  let shownAt = location.search;

  async function readPage(cursors) {
    const parameters = new URLSearchParams({ ...query, ...filter(), ...(cursors.length && { cursor: cursors.at(-1) }) });
    try {
      return { cursors, ...await get(`/v1/${name}?${parameters}`) };
    } catch (problem) {
      // The batch that a cursor names may have been deleted since the address was made.
      if (problem.status !== 422 || !cursors.length) throw problem;
      return readPage(cursors.slice(0, -1));
    }
  }

  async function read() {
    if (shownAt !== location.search) rows.forgetAccepted();
    shownAt = location.search;
    const { cursors, next, [name]: entries } = await readPage(view.get(name).split(".").filter(Boolean));
    return { cursors, next, entries: rows.withAccepted(entries), shownAt };
  }

  const pageButton = (text, cursors) => button(text, () => view.set({ [name]: cursors.join(".") }), { id: `${text}-${name}` });

  function draw({ cursors, next, entries }) {
    const isFirst = cursors.length === 0;
    refill(
      node,
      entries.length ? rows.draw(entries) : isFirst ? whenEmpty() : empty(`There are no older ${name}.`),
      actions(!isFirst && pageButton("Newer", cursors.slice(0, -1)), next && pageButton("Older", [...cursors, next])),
    );
  }

  return { node, refresh: await follow({ read, draw, isBusy: ({ entries }) => entries.some(isBusy) }) };
}
