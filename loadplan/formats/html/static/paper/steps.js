// Steps on paper, for containers and pallets alike.

import { grouped, joined, number, tag } from "../lib/elements.js";
import { hasDoor } from "../lib/plan.js";
import { fold } from "./repeats.js";

const WAYS = { x: { further: (end) => `nearer the ${end}`, from: "from the front" }, z: { further: () => "higher", from: "up" } };
const MOST_TICKS = 200; // of a repeat
const MOST_UNBROKEN_TICKS = 24;

export const tick = () => tag("span", { className: "tick" });
export const letterOf = ({ letter }) => tag("b", { className: "letter" }, letter);
export const marksOf = ({ marks }) => marks.flatMap((mark) => [" ", tag("b", { className: "mark" }, mark)]);

/** A long list in parts of `size`, between which a page may end. */
export const batches = (things, size) =>
  Array.from({ length: Math.ceil(things.length / size) }, (_, index) => things.slice(index * size, (index + 1) * size));

const boxesOf = (steps) => steps.flatMap(({ boxes }) => boxes);
const cargoNamed = (piece, count) => [letterOf(piece), " ", tag("b", {}, `${number(count)} × ${piece.name}`)];
export const stepsNamed = (steps, last = steps.at(-1)) =>
  (last === steps[0] ? `Step ${last.number}` : `Steps ${steps[0].number}–${last.number}`);

/** A piece's name, weight and marks are given once, and not again on the lines of it that follow. */
function lineOf({ piece, count, text }, index, lines) {
  if (lines[index - 1]?.piece === piece) {
    return tag("li", {}, tick(), letterOf(piece), " ", tag("b", {}, `${number(count)} more`), " ", tag("small", {}, text));
  }
  return tag("li", {}, lines.length > 1 && tick(), ...cargoNamed(piece, count), " ",
    tag("small", {}, piece.weight, piece.weight && count > 1 && " each"), ...marksOf(piece), " ", tag("small", {}, text));
}

const securingLine = ({ label, deed, means, where }) =>
  tag("p", { className: "secure" }, tick(), tag("b", {}, `${label} ${deed}`), ` ${means}: ${where}`);

const drawnStep = (step, drawings) => tag("div", { className: "step" }, tag("div", { className: "drawings" }, ...drawings),
  tag("div", { className: "lines" },
    tag("div", { className: "step-name" }, tick(), tag("h3", {}, stepsNamed([step])), ` · ${joined(step.amount, step.weight)}`),
    tag("ul", {}, ...step.lines.map(lineOf)), ...step.places.map(securingLine)));

function repeatedSteps(repeat, axes, { lengthWords }, end) {
  const { model, drawn, rounds, axis } = repeat;
  const steps = rounds.flat();
  const startOf = (some, along) => boxesOf(some).reduce((least, box) => Math.min(least, box[along]), Infinity);
  const place = (some) => axes.filter((along) => startOf(some, along))
    .map((along) => `${lengthWords(startOf(some, along))} ${WAYS[along].from}`).join(", ");
  const shift = `${lengthWords(startOf(rounds[0], axis) - startOf(model, axis))} ${WAYS[axis].further(end)}`;
  const each = rounds.length > 1 ? " each time" : "";
  const cargo = [...grouped(boxesOf(model), ({ piece }) => piece)].map(([piece, { length }]) =>
    tag("li", {}, ...cargoNamed(piece, length), ...marksOf(piece)));
  // A tick for each step, or else for each round, or else one for all.
  const ticked = [steps.map((step) => [step]), rounds].find((list) => list.length > 1 && list.length <= MOST_TICKS) ?? [];
  const likeness = (index) => (model.length > 1 && ticked.length === steps.length
    ? ` as ${drawn[index % drawn.length]}, ${steps[index].amount}` : "");
  const ticks = ticked.map((some, index) => tag("li", {}, tick(), tag("b", {}, stepsNamed(some)), `${likeness(index)}: ${place(some)}`));
  const [first, ...further] = batches(ticks, MOST_UNBROKEN_TICKS).map((some) => tag("ul", { className: "rounds" }, ...some));
  return [tag("div", { className: "repeat" },
    tag("div", { className: "step-name" }, !first && tick(), tag("h3", {}, stepsNamed(steps)),
      model.length === 1 && ` · ${joined(model[0].amount, model[0].weight)}${each}`),
    tag("p", {}, tag("b", {}, `Repeat ${stepsNamed(model).toLowerCase()}`), `, ${shift}${each}`,
      first ? ":" : `, ${rounds.length > 1 ? `${number(rounds.length)} times, starting ` : ""}at ${place(rounds[0])}:`),
    tag("ul", {}, ...cargo), first), ...further];
}

/**
 * The elements of the steps, drawn or as repeats. They use up `room`, and end where that does. `drawer`
 * can `draw` a step, is told of every step by `add`, and has the `axes` along which steps may repeat.
 * So many of the first steps as are `kept` from an earlier print are left out.
 */
export function stepList({ steps, kept, body }, drawer, plan, room) {
  const list = [];
  steps.slice(0, kept).forEach(drawer.add);
  for (const part of fold(steps.slice(kept), drawer.axes)) {
    const taken = part.step ? [part.step] : part.rounds.flat();
    if (!room.take(Math.ceil(Math.min(taken.length, MOST_TICKS) / MOST_UNBROKEN_TICKS))) {
      return [...list, tag("p", { className: "note" }, tag("b", {}, `${stepsNamed(taken, steps.at(-1))}: not printed. `), "See the workbook.")];
    }
    list.push(...part.step ? [drawnStep(part.step, drawer.draw(part.step))] : repeatedSteps(part, drawer.axes, plan, hasDoor({ body }) ? "door" : "rear"));
    taken.forEach(drawer.add);
  }
  return list;
}
