// Hands a job's plan to the view that plan.html shares.

import { get } from "../lib/api.js";
import { empty, fill } from "../lib/dom.js";
import { loadScripts } from "../lib/scripts.js";

// Each needs those before it. assets.py has the same list.
const VIEW_SCRIPTS = ["elements", "advice", "pallets", "obstacles", "groups", "leftovers", "steps", "spare-room",
  "scene-camera", "scene-colours", "scene-solids", "scene-raster", "scene-marks", "scene-gestures", "plan-scene",
  "scene-subjects", "scene-words", "scene-legend", "scene-slider", "securing-list", "step-panel",
  "plan-viewer", "plan-view"];

/** Gives the `plan` that it drew, with its `request` and its `steps`. */
export async function showPlan(node, jobPath) {
  if (!node.querySelector(".plan-view")) fill(node, empty("Drawing the plan…"));
  const [plan, request, steps] = await Promise.all([
    get(`${jobPath}/plan`),
    get(`${jobPath}/request`),
    get(`${jobPath}/steps`),
    loadScripts(VIEW_SCRIPTS.map((name) => `/view/${name}.js`)),
  ]);
  loadplanView.show(node, plan, { request, steps });
  return { plan, request, steps };
}
