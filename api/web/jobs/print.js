// Makes printing a job's page give the crew's instructions, as plan.html does.

import { address } from "../lib/address.js";
import { element } from "../lib/dom.js";
import { loadScripts } from "../lib/scripts.js";

// Each needs those before it, and the view's. document.py has the same list.
const PRINT_SCRIPTS = ["printing", "printed-obstacles", "step-repeats", "printed-steps", "container-drawings",
  "pallet-sheets", "instructions"];

const paper = element("div", { id: "instructions" });
const style = element("link", { rel: "stylesheet", href: address("/view/instructions.css") });
let styleLoaded;
let offers = 0;

function loadStyle() {
  return styleLoaded ??= new Promise((onload, fail) => {
    const onerror = () => {
      styleLoaded = undefined;
      style.remove();
      fail(new Error("The loading instructions could not be loaded."));
    };
    document.head.append(Object.assign(style, { onload, onerror }));
  });
}

/** A running job may find a better plan between the requests for the plan and for its steps. */
function belongTogether({ containers, pallets }, steps) {
  const covers = (sizes, { placements }) => sizes?.reduce((sum, size) => sum + size, 0) === placements.length;
  return containers.every((load, index) => covers(steps.containers[index], load))
    && (pallets ?? []).every((pallet) => covers(steps.pallets[pallet.id], pallet));
}

/**
 * From now on, printing gives this plan's instructions and nothing else. Call it once the view has been
 * shown, and again with each newer plan. Steps that are not the plan's leave the page to print as it is.
 */
export async function offerPrint({ plan, request, steps, name }) {
  const offer = ++offers;
  await Promise.all([loadStyle(), loadScripts(PRINT_SCRIPTS.map((script) => `/view/${script}.js`))]);
  if (offer !== offers) return;
  paper.remove();
  // Writing takes seconds for a large plan, so it waits until somebody prints.
  globalThis.onbeforeprint = () => {
    if (paper.isConnected || !belongTogether(plan, steps)) return;
    loadplanInstructions.write(paper, plan, { request, steps, name });
    document.body.append(paper);
  };
}
