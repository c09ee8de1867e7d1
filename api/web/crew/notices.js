// What the crew must read or do before it loads on: a changed plan, and boxes that must come off.

import { partsOf, unpackLoad } from "../../view/lib/plan.js";
import { changeWords, takeOffWords } from "../jobs/loading-words.js";
import { partPicture } from "../jobs/part-picture.js";
import { button, element, hint, notice } from "../lib/dom.js";

const RED = "#e2706b";

const panel = (title, ...children) => element("section", { className: "card", role: "alert" }, element("h2", {}, title), children);
const answer = (text, act) => element("div", { className: "crew-bar" }, button(text, ({ detail }) => detail > 1 || act(), { className: "primary" }));
const list = (name, lines) => element(name, {}, lines.map((line) => element("li", {}, line)));

export function newsPanel({ news: { changes, revisionsSince, isNewPlan, wereLost }, takeOff, counts }, onRead) {
  return [panel(
    isNewPlan ? "The plan has changed" : "Check what is on board",
    changes && list("ul", changeWords(changes)),
    changes && hint(revisionsSince > 1
      ? `These are ${revisionsSince} changes together, compared with the last plan that was accepted on this phone. The planner's page counts each change by itself.`
      : "Compared with the plan before."),
    wereLost && notice("bad", "Your last ticks could not be recorded. Compare what is on board with the steps, and tick it again."),
    takeOff.length ? notice("bad", "Some of what is on board must come off. The next screen says what.")
      : !wereLost && counts.some(Boolean) && notice("good", "Everything that is ticked as on board stays where it is."),
    isNewPlan && hint("If you have loaded more than is ticked, check those boxes against the new steps. Ask the planner for new paper."),
  ), answer("Understood", onRead)];
}

/** The boxes to take off in red, among those that stay. Their lines may have left the plan. */
function takeOffPicture({ container, placements }, plan, counts) {
  const load = unpackLoad(plan.containers[container - 1], plan);
  const chosen = placements.map(({ item, ...lengths }) => ({
    ...Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, Math.round(length * plan.ticks_per_unit)])),
    piece: { id: item, name: item, marks: [] },
  }));
  const picture = partPicture();
  const earlier = partsOf(load, plan).filter(({ index }) => index < counts[container - 1]);
  picture.show(plan, load, { chosen, earlier, colourOf: () => RED, labelOf: ({ piece }) => [piece.id, piece.name] });
  return [picture.element, hint("The red boxes come off. The grey ones stay.")];
}

export function takeOffPanel(entry, plan, counts, onConfirm) {
  const { heading, lines } = takeOffWords(entry, plan.units.length);
  return [panel(heading, entry.container && takeOffPicture(entry, plan, counts), "In this order:", list("ol", lines)), answer("They are off", onConfirm)];
}
