// What the crew has loaded, as the planner sees and sets it.

import { send } from "../lib/api.js";
import { actions, card, element, fill, hint, labelled, notice, refill, select } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { count, number } from "../lib/words.js";
import { cargoName, onBoardWords, stepEnds, takeOffWords } from "./loading-words.js";

const MOST_LISTED = 12;

/** A sentence for each container that holds something. */
export function progressWords({ containers }, presentation) {
  const lines = containers.flatMap((loaded, at) =>
    (loaded ? [`Container ${at + 1}: ${onBoardWords(presentation.loads[presentation.containers[at]], loaded)}`] : []));
  const more = lines.length - MOST_LISTED;
  return [...lines.slice(0, MOST_LISTED), ...(more > 0 ? [`Boxes are also on board in ${count(more, "more container")}.`] : [])];
}

/** `refresh` is called after the planner has set something. */
export function onBoardCard(jobPath, presentation, refresh) {
  const loads = presentation.containers.map((index) => presentation.loads[index]);
  const progress = element("div", { role: "status" });
  const container = select({ onchange: offerSteps }, loads.map(({ kind }, at) => [at, `${at + 1} · ${kind}`]));
  const step = select({ onchange: () => (amount.value = step.value) }, []);
  const amount = element("input", { type: "number", min: 0, step: 1, required: true, oninput: matchStep });
  const amountField = labelled("", amount);
  const report = (ticks) =>
    send(`${jobPath}/on_board`, { method: "PUT", headers: { "Content-Type": "application/json" }, body: JSON.stringify(ticks) }).then(refresh);
  const save = actionButton("Set on board", () =>
    amount.reportValidity() && report({ containers: loads.map((_, at) => (at === container.selectedIndex ? amount.valueAsNumber : null)) }));
  let counts = [];

  function matchStep() {
    step.value = amount.value;
    if (step.selectedIndex < 0) step.value = "";
  }

  function showCount() {
    amount.value = String(counts[container.selectedIndex] ?? 0);
    matchStep();
  }

  function offerSteps() {
    const load = loads[container.selectedIndex];
    const ends = [0, ...stepEnds(load)];
    fill(step, ends.map((end, index) => element("option", { value: end }, index ? `Step ${number(index)}` : "Nothing")),
      element("option", { value: "", hidden: true }, "Part of a step"));
    amountField.firstChild.textContent = `Or the first so many ${cargoName(load)}`;
    amount.max = String(ends.at(-1));
    showCount();
  }

  function takeOff(entry) {
    const { heading, lines } = takeOffWords(entry, presentation.units.length);
    return element("div", { className: "notice bad" }, element("b", {}, `${heading}.`), " The crew's link says so too.",
      element("details", {}, element("summary", {}, "Which ones"), element("ol", {}, lines.map((line) => element("li", {}, line)))),
      actions(actionButton("They are off", () => report({ taken_off: [entry.id] }), { id: `off-${entry.id}` })));
  }

  function show(onBoard) {
    // What the planner has typed and not yet set stays.
    const isUntouched = amount.valueAsNumber === (counts[container.selectedIndex] ?? 0);
    counts = onBoard.containers;
    if (isUntouched) showCount();
    const lines = progressWords(onBoard, presentation);
    refill(progress, onBoard.take_off?.map(takeOff),
      lines.length ? lines.map((line) => notice("good", line)) : !onBoard.take_off && hint("Nothing is on board yet. What is on board stays in place when the plan is changed."));
  }

  amount.onkeydown = ({ key }) => key === "Enter" && save.click();
  offerSteps();
  const controls = element("div", { className: "toolbar" },
    loads.length > 1 && labelled("Container", container), labelled("Loaded up to", step), amountField, save);
  return { node: Object.assign(card("On board", progress, controls), { id: "on-board" }), show };
}
