// Hands a job's plan to the view and the print that plan.html shares.

import { get } from "../lib/api.js";
import { arrived } from "../lib/connection.js";
import { empty, fill } from "../lib/dom.js";

/** The view's marks, by a container's number. */
function marksOf(changes, onBoard) {
  const indexes = (numbers = []) => numbers.map((number) => number - 1);
  return Object.fromEntries((changes?.containers ?? onBoard ?? []).map((_, at) => [at + 1, {
    on_board: Array.from({ length: onBoard?.[at] ?? 0 }, (_, index) => index),
    added: indexes(changes?.containers[at].new),
    moved: indexes(changes?.containers[at].moved),
  }]));
}

/** Shows a job's best plan in `node`. `printExtras` is as `offerPrint` takes it. */
export function planShower(node, jobPath, printExtras) {
  let view, presentation, changes, onBoard;

  /** Returns the plan's presentation, and its changes if the job is a revision. */
  async function show(name, isRevision) {
    if (!node.querySelector(".plan-view")) fill(node, empty("Drawing the plan…"));
    const [shown, changed, { planView }] = await Promise.all([
      get(`${jobPath}/presentation`), isRevision ? get(`${jobPath}/changes`) : undefined, arrived(import("../../view/screen/plan-view.js")),
    ]);
    [presentation, changes] = [shown, changed];
    view ??= planView(node);
    view.show(presentation, { marks: marksOf(changes, onBoard) });
    const { offerPrint } = await arrived(import("../../view/paper/instructions.js"));
    offerPrint(presentation, name, printExtras);
    return { presentation, changes };
  }

  /** `counts` has how many placements of each container are on board. */
  function markOnBoard(counts) {
    const next = counts?.some(Boolean) ? counts : undefined;
    if (String(next) === String(onBoard)) return;
    onBoard = next;
    view?.show(presentation, { marks: marksOf(changes, onBoard) });
  }

  return { show, markOnBoard };
}
