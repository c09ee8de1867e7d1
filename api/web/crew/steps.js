// One load's steps, one at a time: the picture, the lines, and the buttons that tick them.

import { pieceColours } from "../../view/scene/colours.js";
import { joined, number } from "../../view/lib/elements.js";
import { partsOf, unpackLoad } from "../../view/lib/plan.js";
import { roadPanel } from "../../view/road/road-panel.js";
import { placeColour, swatch } from "../../view/scene/colours.js";
import { cargoName } from "../jobs/loading-words.js";
import { partPicture } from "../jobs/part-picture.js";
import { button, element, fill, hint, notice, refill } from "../lib/dom.js";

const stepsNamed = (first, last) => (first === last ? `step ${first}` : `steps ${first} to ${last}`);

/** The second tap of a double tap would tick a step that nobody has seen. */
const tapButton = (text, act, properties) => button(text, ({ detail }) => detail > 1 || act(), properties);

function aboutLoad({ notes, facts, size, picks, deck }, { pieces }) {
  const list = (lines) => element("ul", {}, lines.map((line) => element("li", {}, line)));
  const folded = (title, lines, open = false) => element("details", { open }, element("summary", {}, title), list(lines));
  return [
    notes.length > 0 && folded(`Take care (${notes.length})`, notes, true),
    folded("What to pick", picks.map(([id, count]) => joined(`${pieces.get(id).letter}: ${number(count)} × ${pieces.get(id).name}`, pieces.get(id).hazard))),
    folded(`About this ${deck ? "pallet" : "container"}`, Object.entries({ Size: size, ...facts }).map((fact) => fact.join(": "))),
  ];
}

export function stepsPanel() {
  const picture = partPicture();
  const [head, words, about] = [element("div", { className: "crew-turn" }), element("div", { className: "pv-step" }), element("div")];
  const bar = element("div", { className: "crew-bar" });
  const road = roadPanel({ isUpright: true });
  let plan, load, parts, colourOf, loaded, onTick, pictured, shownStep;
  /** The index of the step that was turned to. Otherwise the next one to load is shown. */
  let turnedTo;
  /** The counts before this phone's ticks, so that taking one back returns to a step that was part done. */
  let before = [];

  const nextIndex = () => load.placements[loaded]?.step - 1;

  function tick(count) {
    before = count > loaded ? [...before, loaded] : before.filter((each) => each < count);
    turnedTo = undefined;
    onTick(count);
  }

  function turnTo(index) {
    turnedTo = index === nextIndex() ? undefined : index;
    draw();
  }

  function lineOf({ piece, count, text }, start) {
    const done = Math.max(0, Math.min(count, loaded - start));
    const box = onTick && element("input", { type: "checkbox", id: `line-${start}`, checked: done === count, indeterminate: done > 0 && done < count,
      onchange: () => tick(done === count ? start : start + count) });
    return element("li", { className: done === count ? "crew-done" : "" }, element("label", {}, swatch(colourOf(piece), piece.letter),
      element("div", {}, element("b", {}, `${number(count)} × ${piece.name}`), piece.description && ` · ${piece.description}`,
        done > 0 && done < count && element("p", { className: "reason wary" }, `${number(done)} on board already: load ${number(count - done)} more`),
        element("p", {}, text), piece.marks.map((mark) => [element("strong", { className: "pv-mark" }, mark), " "])), box));
  }

  /** A long gap is repeated in each step that loads beside it, since a phone shows no other step. */
  const placesOf = (step) => [...load.places.filter((place) => place.step < step.number && step.number <= place.until_step), ...step.places];

  const placeOf = (place) => element("li", { className: "pv-due" }, swatch(placeColour(place), place.label),
    element("div", {}, element("b", {}, `${place.until_step ? "As you load" : "Then"}: ${place.deed}`), ` ${place.means}`, element("p", {}, place.where)));

  function tickButtons(step) {
    const [next, last] = [load.steps[nextIndex()], load.placements[loaded - 1]?.step];
    if (step.end <= loaded && turnedTo !== undefined) {
      return tapButton(`Take back ${stepsNamed(step.number, last)}`, () => tick(step.start), { id: "back" });
    }
    return [
      loaded > 0 && tapButton("Take back", () => tick(Math.max(load.steps[last - 1].start, before.findLast((each) => each < loaded) ?? 0)), { id: "back" }),
      next && tapButton(`✓ Loaded ${stepsNamed(next.number, step.number)}`, () => tick(step.end), { id: "tick", className: "primary" }),
    ];
  }

  function drawPicture(step) {
    const from = loaded < step.end ? Math.max(step.start, loaded) : step.start;
    if (pictured === (pictured = `${from} ${step.end}`)) return;
    const placed = load.placements.slice(from, step.end);
    const labelOf = ({ index }) => {
      const { line, piece } = load.placements[index];
      return [line, `${placed.filter((each) => each.line === line).length} × ${piece.letter}`];
    };
    const chosen = parts.filter(({ index }) => from <= index && index < step.end);
    picture.show(plan, load, { chosen, earlier: parts.filter(({ index }) => !(index >= from)), places: placesOf(step), colourOf, labelOf });
  }

  function draw() {
    const { steps } = load;
    const isLoaded = loaded === load.placements.length;
    const index = turnedTo ?? (isLoaded ? steps.length - 1 : nextIndex());
    const step = steps[index];
    const places = placesOf(step);
    // A long step may push its places off the screen.
    const securing = places.length > 0 && `then secure ${places.map(({ label }) => label).join(", ")}`;
    const turn = (text, ariaLabel, to) => button(text, () => turnTo(to), { id: ariaLabel.replace(" ", "-"), ariaLabel, disabled: !steps[to] });
    refill(head, turn("‹", "Previous step", index - 1),
      element("h2", {}, `Step ${number(step.number)} of ${number(steps.length)}`, element("small", {}, [step.amount, step.weight, securing].filter(Boolean).join(", "))),
      turn("›", "Next step", index + 1));
    let start = step.start;
    refill(words,
      isLoaded && notice("good", `All ${cargoName(load)} of this container are on board.`),
      !isLoaded && step.end <= loaded && notice("good", "This step is on board."),
      step.start < loaded && loaded < step.end && notice("wary", `Part done: ${number(loaded - step.start)} of ${number(step.end - step.start)} are on board, and grey in the picture.`),
      element("ul", {}, step.lines.map((line) => lineOf(line, (start += line.count) - line.count)), places.map(placeOf)),
      places.length > 0 && hint(plan.caveat));
    refill(bar, onTick && tickButtons(step));
    drawPicture(step);
    if (step !== shownStep) scrollTo(0, 0);
    shownStep = step;
  }

  /** Starts on a container or a built pallet of an unpacked plan. Without `tickTo`, its steps can only be read. */
  function choose(nextPlan, chosen, tickTo) {
    [plan, onTick, colourOf] = [nextPlan, tickTo, pieceColours(nextPlan)];
    load = unpackLoad(chosen, plan);
    parts = partsOf(load, plan);
    [loaded, turnedTo, pictured, before] = [undefined, undefined, undefined, []];
    road.show(load, plan);
    fill(about, aboutLoad(load, plan), road.element, plan.unchecked && hint(plan.unchecked));
  }

  /** So many of its placements are on board. */
  function show(count) {
    if (count === loaded) return;
    loaded = count;
    draw();
  }

  return { node: element("section", { className: "crew-steps", ariaLabel: "Steps" }, head, picture.element, words, about, bar), choose, show };
}
