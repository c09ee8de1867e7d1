// Hands a job's plan to the view that plan.html shares.

import { get } from "./api.js";
import { empty, fill } from "./dom.js";
import { loadScript } from "./scripts.js";

async function loadView() {
  await loadScript("/view/plotly.min.js");
  await loadScript("/view/plan-scene.js");
  await loadScript("/view/plan-view.js");
}

/** Gives the plan that it drew. */
export async function showPlan(node, jobPath) {
  if (!node.querySelector(".plan-view")) fill(node, empty("Drawing the plan…"));
  const [plan, stops] = await Promise.all([
    get(`${jobPath}/plan`),
    get(`${jobPath}/stops`),
    loadView(),
  ]);
  loadplanView.show(node, plan, stops);
  return plan;
}
