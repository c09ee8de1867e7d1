// Live lists of jobs and of batches, a page at a time.

import { address } from "./address.js";
import { get } from "./api.js";
import { actions, button, element, hint, refill, table } from "./dom.js";
import { badge, batchProgress, command, isUnfinished, jobButtons, progressBar } from "./job-parts.js";
import { follow } from "./live.js";
import { moment, nameOf, outcome } from "./words.js";

const title = (path, name, created) => [
  element("a", { href: address(path), id: path }, name),
  hint(moment(created)),
];

const JOBS = {
  name: "jobs",
  pageSize: 20,
  headers: ["Job", "Status", "Plan", "Actions"],
  isBusy: isUnfinished,
  cells: (job, refresh) => [
    title(`/jobs/${job.id}`, nameOf("Job", job), job.created_at),
    [badge(job.status), job.status === "running" && progressBar(job.progress.done, job.progress.total)],
    job.summary ? outcome(job.summary) : `None${isUnfinished(job) ? " yet" : ""}`,
    actions(jobButtons(job, refresh)),
  ],
};

const BATCHES = {
  name: "batches",
  pageSize: 5,
  headers: ["Batch", "Jobs", "Plans", "Actions"],
  isBusy: (batch) => !batch.done,
  cells: (batch, refresh) => [
    title(`/batches/${batch.id}`, nameOf("Batch", batch), batch.created_at),
    batchProgress(batch),
    outcome(batch.totals),
    !batch.done && command("Cancel all", `/v1/batches/${batch.id}/cancel`, refresh),
  ],
};

async function liveList({ name, pageSize, headers, isBusy, cells }, whenEmpty, filter) {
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
    const rows = entries.map((entry) => cells(entry, () => refresh()));
    const paging = actions(
      cursors.length > 0 && pageButton("Newer", () => cursors.pop()),
      next && pageButton("Older", () => cursors.at(-1) === next || cursors.push(next)),
    );
    refill(node, rows.length ? table(headers, rows) : whenEmpty, paging);
  }

  const refresh = await follow({ read, draw, isBusy: (page) => page[name].some(isBusy) });
  return node;
}

export const jobList = (whenEmpty, filter) => liveList(JOBS, whenEmpty, filter);
export const batchList = (whenEmpty) => liveList(BATCHES, whenEmpty);
