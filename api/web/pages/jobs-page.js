// Every batch and job of the key's owner.

import { chosen, listControls } from "../jobs/list-controls.js";
import { BATCHES, JOBS, liveList } from "../jobs/lists.js";
import { address, keptInAddress } from "../lib/address.js";
import { card, element, empty, fill, heading } from "../lib/dom.js";

const FILTERS = {
  "": { text: "All but comparisons", query: { comparison: false } },
  review: { text: "Need review", query: { needs_review: true }, none: "No job needs review" },
  comparisons: { text: "Comparisons", query: { comparison: true }, none: "No comparison is stored" },
};

export async function showJobs(main) {
  // Bookmarks of release 0.2.
  if (new URLSearchParams(location.search).has("attention")) history.replaceState(null, "", address("/jobs?show=review"));
  let lists = [];
  const refresh = () => Promise.all(lists.map((list) => list.refresh()));
  const view = keptInAddress(() => {
    controls.show();
    refresh();
  });
  const controls = listControls(view, { placeholder: "Name", menus: { show: ["Show", FILTERS] }, paging: [JOBS.name, BATCHES.name] });

  function noJobs() {
    const { none } = chosen(view, "show", FILTERS);
    if (view.get("q")) return empty(`${none ?? "There is no job"} with “${view.get("q")}” in its name.`);
    return none ? empty(`${none}.`) : empty("No jobs yet. ", element("a", { href: address("/") }, "Plan a load"), " to make one.");
  }

  const shared = { filter: () => ({ ...chosen(view, "show", FILTERS).query, q: view.get("q") }), onAction: refresh };
  lists = await Promise.all([liveList(BATCHES, view, { ...shared, whenEmpty: () => null }), liveList(JOBS, view, { ...shared, whenEmpty: noJobs })]);
  const batchCard = card("Batches", lists[0].node);
  batchCard.classList.add("batches");
  fill(main, heading("Jobs and batches"), controls.node, batchCard, card("Jobs", lists[1].node));
}
