// Hands a job's plan to the view and the print that plan.html shares.

import { get } from "../lib/api.js";
import { empty, fill } from "../lib/dom.js";

/** Gives a function that shows the job's best plan in `node`, under a name, and returns its presentation. */
export function planShower(node, jobPath) {
  let view;
  return async (name) => {
    if (!node.querySelector(".plan-view")) fill(node, empty("Drawing the plan…"));
    const [presentation, { planView }] = await Promise.all([get(`${jobPath}/presentation`), import("../../view/screen/plan-view.js")]);
    view ??= planView(node);
    view.show(presentation);
    const { offerPrint } = await import("../../view/paper/instructions.js");
    offerPrint(presentation, name);
    return presentation;
  };
}
