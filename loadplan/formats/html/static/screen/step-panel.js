// The crew's steps on screen, one at a time, with buttons that a gloved thumb can hit.

import { number, tag, button } from "../lib/elements.js";
import { placeColour, swatch } from "../scene/colours.js";

const PLAIN = "#ffffff";

/** `onStep` gets the step that is turned to, and `onLeave` is called after the last. */
export function stepPanel({ colourOfItem, onStep, onLeave }) {
  const chooser = tag("select", { ariaLabel: "Step", onchange: () => turnTo(chooser.selectedIndex) });
  const previous = Object.assign(button("Previous", () => turnTo(chooser.selectedIndex - 1)), { ariaLabel: "Previous step" });
  const next = button("Next step", () => (isLast() ? onLeave() : turnTo(chooser.selectedIndex + 1)));
  const words = tag("div", { className: "pv-step", ariaLive: "polite" });
  const element = tag("section", { className: "pv-steps", ariaLabel: "The crew's steps", hidden: true },
    tag("div", { className: "pv-step-buttons" }, previous, chooser, next), words);
  let steps = [];

  const isLast = () => chooser.selectedIndex === steps.length - 1;

  const lineOf = ({ piece: { id, letter, name, description, marks }, count, text }) =>
    tag("li", {}, swatch(colourOfItem(id) ?? PLAIN, letter), tag("div", {},
      tag("b", {}, `${number(count)} × ${name}`), description && ` · ${description}`,
      tag("p", {}, text), ...marks.flatMap((mark) => [tag("strong", { className: "pv-mark" }, mark), " "])));

  const placeOf = (place) => tag("li", { className: "pv-due" }, swatch(placeColour(place), place.label),
    tag("div", {}, tag("b", {}, place.deed), ` ${place.means}`, tag("p", {}, place.where)));

  function headingOf({ number: position, amount, weight, places }) {
    // A long step may push its places off the screen.
    const tasks = [amount, weight, places.length && `then secure ${places.map(({ label }) => label).join(", ")}`];
    return tag("h4", {}, `Step ${number(position)} of ${number(steps.length)}: ${tasks.filter(Boolean).join(", ")}`);
  }

  /** Writes the step's words again, in the colours that the legend has now. */
  function write() {
    const step = steps[chooser.selectedIndex];
    words.replaceChildren(headingOf(step), tag("ul", {}, ...step.lines.map(lineOf), ...step.places.map(placeOf)));
  }

  function turnTo(index) {
    chooser.selectedIndex = Math.max(0, index);
    // A button that is truly disabled would drop the keyboard's focus.
    previous.ariaDisabled = String(index <= 0);
    next.textContent = isLast() ? "Finish" : "Next step";
    onStep(steps[chooser.selectedIndex]);
  }

  /** Starts at the step in which the placement of index `first` goes in, or else at the first. */
  function open(load, first) {
    steps = load.steps;
    chooser.replaceChildren();
    for (const step of steps) chooser.append(new Option(number(step.number)));
    turnTo(steps.findIndex(({ end }) => first < end));
    next.focus({ preventScroll: true });
  }

  return { element, open, write };
}
