// The 3D view with its controls. It decides what the scene shows: the load as far as the slider has
// come, or one of the crew's steps.

import { capitalised, joined, tag, svg, button, folded, pagedTable } from "../lib/elements.js";
import { hasDoor, partsOf, unpackLoad, wholeOf } from "../lib/plan.js";
import { roadPanel } from "../road/road-panel.js";
import { VIEWS, STEP_VIEW, aimed, zoomed } from "../scene/camera.js";
import { STEEL, WOOD, OBSTACLE, EARLIER, pixelOf, placeColour, swatch } from "../scene/colours.js";
import { centreSign } from "../scene/marks.js";
import { scene as newScene } from "../scene/scene.js";
import { solidsOf } from "../scene/solids.js";
import { placementWords, progressOf, tooltipOf } from "./captions.js";
import { legend as newLegend } from "./legend.js";
import { markLegend } from "./mark-legend.js";
import { slider as newSlider } from "./slider.js";
import { stepPanel } from "./step-panel.js";

const MOST_LABELS = 20;
const ZOOM_FACTOR = 1.4;
const HINTS = {
  mouse: "Point at a {noun} for details. Drag to turn, Shift and drag to move, Ctrl and the wheel to zoom.",
  touch: "Tap a {noun} for details. Swipe sideways to turn. Zoom and move with two fingers.",
};

/** The stretch of the hold in which these boxes lie, with some of what is before and behind them. */
function stretchOf(hold, boxes) {
  const from = boxes.reduce((least, { x }) => Math.min(least, x), Infinity);
  const to = boxes.reduce((most, { x, dx }) => Math.max(most, x + dx), 0);
  const dx = Math.min(hold.length, to - from + hold.width / 2);
  return { ...wholeOf(hold), x: Math.max(0, Math.min(hold.length - dx, (from + to - dx) / 2)), dx };
}

function tick(onchange, ...words) {
  const input = tag("input", { type: "checkbox", checked: true, onchange });
  return { input, label: tag("label", {}, input, ...words) };
}

/** Draws one load at a time. `onPick` gets the index of the placement that is clicked, or null. */
export function viewer(onPick) {
  let plan, load, solids, marks, picked, step, view = "3D";

  const scene = newScene({
    describe: (thing) => [...tooltipOf(thing, load, plan), joined(...marking.marksOf(thing).map(({ words }) => words))]
      .filter(Boolean).map((line) => tag("p", {}, line)),
    onPick: (thing) => onPick(thing?.index ?? null),
    onTurn: () => markView(null),
    reset: () => look("3D"),
  });
  const legend = newLegend(draw);
  const marking = markLegend(draw);
  const slider = newSlider(draw);
  const panel = stepPanel({ colourOfItem: legend.colourOfItem, onStep: showStep, onLeave: leaveSteps });
  const title = tag("h3");
  const viewButtons = new Map(Object.keys(VIEWS).map((name) => [name, button(name, () => look(name))]));
  const zoomButton = (sign, ariaLabel, factor) =>
    Object.assign(button(sign, () => scene.move((camera) => zoomed(camera, factor))), { ariaLabel, title: ariaLabel });
  const follow = Object.assign(button("Follow the steps", () => (step ? leaveSteps() : enterSteps())), { className: "pv-follow" });
  const counter = tag("span", { className: "pv-counter" });
  const details = tag("p", { className: "pv-details" });
  const centreWords = tag("span");
  const showsPlaces = tick(draw, "Show gaps and faces");
  const showsCentre = tick(draw, svg("svg", { viewBox: "-9 -9 18 18", "aria-hidden": "true" }, ...centreSign()), centreWords);
  const note = tag("p", { className: "pv-note" });
  const securing = tag("div", { className: "pv-securing" });
  const road = roadPanel({ opened: ["Axle loads", "Floor plan"] });
  const order = tag("div", { className: "pv-order" }, details, tag("div", { className: "pv-controls" }, slider.play, slider.input, counter));
  const element = tag("div", { className: "pv-viewer" },
    tag("div", { className: "pv-controls pv-head" }, title,
      tag("div", { className: "pv-views", role: "group", ariaLabel: "View" }, ...viewButtons.values(),
        zoomButton("−", "Zoom out", 1 / ZOOM_FACTOR), zoomButton("+", "Zoom in", ZOOM_FACTOR)), follow),
    tag("div", { className: "pv-stage" }, scene.element, panel.element), order, marking.entries, legend.entries,
    tag("div", { className: "pv-controls pv-options" }, ...legend.controls, showsPlaces.label, showsCentre.label), note, securing, road.element);

  function markView(name) {
    for (const [each, choice] of viewButtons) choice.ariaCurrent = String(each === name);
  }

  /** In 3D a step is shown from close by. The other views show where in the hold it lies. */
  function look(name, angles = VIEWS[name]) {
    markView(view = name);
    const isClose = step && name === "3D" && !load.isOpen;
    scene.aim(isClose ? aimed(STEP_VIEW, stretchOf(load, step.boxes)) : aimed(angles, wholeOf(load)));
  }

  function coloursAt(count) {
    const pixels = new Map();
    const colourOf = (part, mark) => {
      if (part.isObstacle) return OBSTACLE;
      if (step && part.index < step.start) return EARLIER;
      if (part.walls) return STEEL;
      return part.isDeck ? WOOD : mark?.colour ?? legend.colourOf(part);
    };
    return new Int32Array(solids.owners.map((part, at) => {
      if (!part.isObstacle && (part.index >= count || legend.isHidden(part) || marking.isHidden(part))) return 0;
      const colour = colourOf(part, marks[at]);
      if (!pixels.has(colour)) pixels.set(colour, pixelOf(colour));
      return pixels.get(colour);
    }));
  }

  /** A step shows only the places that fall due in it. */
  function placesAt(count) {
    const after = step?.start ?? -1;
    return showsPlaces.input.checked ? load.places.filter(({ due }) => after < due && due <= count) : [];
  }

  /** A step may have several lines of one item, so its labels give their counts too. */
  function lineLabels() {
    const labels = new Map(step?.lines.map((line) => [line, { text: `${line.count} × ${line.piece.letter}`, isNeeded: true }]));
    if (step) return (part) => labels.get(load.placements[part.index]?.line);
    return ({ piece, isDeck }) => piece && !isDeck && (labels.get(piece) ?? labels.set(piece, { text: piece.letter }).get(piece));
  }

  function draw() {
    const { placements } = load;
    const count = slider.input.valueAsNumber;
    const isPartWay = !step && count > 0 && count < placements.length;
    if (step || picked?.due !== count) picked = null;
    counter.textContent = slider.input.ariaValueText = progressOf(load, count, plan);
    if (picked) details.textContent = tooltipOf(picked, load, plan).join(" · ");
    else if (isPartWay) details.textContent = placementWords(placements[count - 1], load, plan);
    else details.textContent = HINTS[matchMedia("(pointer: coarse)").matches ? "touch" : "mouse"].replace("{noun}", plan.noun);
    if (step) panel.write();
    const places = placesAt(count);
    scene.show({
      hold: load, solids, marks, lineOf: lineLabels(), colours: coloursAt(count),
      // A side without a wall is open from end to end, and its stripes would veil the whole load.
      places: places.filter((place) => !place.is_side || step || place === picked),
      labelled: places.filter((place) => (picked ? place === picked : places.length <= MOST_LABELS)),
      // The plan gives the centre of the whole load only.
      centre: !step && count === placements.length && showsCentre.input.checked && load.centre,
      outlined: picked ?? (isPartWay ? placements[count - 1] : null),
      figures: { boxes: count, places: places.length, step: step?.number ?? "" },
    });
  }

  function layOut(isStepping) {
    element.classList.toggle("pv-stepping", isStepping);
    panel.element.hidden = !isStepping;
    order.hidden = isStepping;
    follow.textContent = isStepping ? "Whole load" : "Follow the steps";
  }

  function showStep(next) {
    step = next;
    slider.set(step.end);
    look(view);
    // Nothing that the crew must load may be hidden.
    marking.unhide();
    legend.unhide();
  }

  function enterSteps() {
    layOut(true);
    panel.open(load, slider.input.valueAsNumber);
    element.scrollIntoView({ block: "start" });
  }

  function showLoad(count) {
    step = null;
    layOut(false);
    slider.set(count, load.placements.length);
  }

  function leaveSteps() {
    showLoad(load.placements.length);
    look(view);
    draw();
    follow.focus({ preventScroll: true });
  }

  /** Takes the load back to when the place falls due, and looks from its side: boxes may hide it. */
  function showPlace(place) {
    const { turn, tilt } = VIEWS["3D"];
    showLoad(place.due);
    picked = place;
    showsPlaces.input.checked = true;
    look("3D", { turn: 2 * place.y + place.dy > load.width ? -turn : turn, tilt });
    scene.element.scrollIntoView({ block: "nearest" });
    draw();
  }

  function securingList() {
    const cellsOf = (index) => {
      const place = load.places[index];
      const show = button(`${place.until_step ? "From" : "After"} step ${place.step}`, () => showPlace(place));
      return [swatch(placeColour(place), place.label), `${place.deed} ${place.means}`, place.where, show];
    };
    return folded(`To secure in container ${load.number}: ${load.facts["To secure"]}`,
      tag("p", {}, `${plan.caveat} Labels show through ${plan.nouns}, so a place may lie behind them.`),
      pagedTable(["Place", "What to do", "Where", "Show"], load.places.length, cellsOf));
  }

  /**
   * Shows a built pallet, or the container of this `number`. `keepsCamera` holds if its size is as before.
   * `marked` has lists of placement indexes by the name of their mark.
   */
  function choose(nextPlan, chosen, { number = 0, keepsCamera = false, marked }) {
    const isAimed = keepsCamera && load?.size === chosen.size;
    plan = nextPlan;
    load = { ...unpackLoad(chosen, plan), number, isOpen: !number };
    load.parts = partsOf(load, plan);
    solids = solidsOf([...load.obstacles, ...load.parts]);
    marking.show(marked);
    marks = marked ? solids.owners.map((part) => marking.marksOf(part).at(-1)) : [];
    picked = null;
    const { "Kept free": keptFree, "Centre of gravity": centre, Body: body, "Out of gauge": outOfGauge, Groupage: groupage } = load.facts;
    title.replaceChildren(`${number ? `Container ${number}` : `${load.is_cage ? "Cage" : "Pallet"} ${load.id}`}: ${load.kind}`, tag("span", {}, `, ${load.size}`));
    note.textContent = [groupage && `Groupage: ${groupage}.`, body && `Body: ${body}.`, outOfGauge && `Out of gauge: ${outOfGauge}.`,
      keptFree && `Kept free: ${keptFree}.`].filter(Boolean).join(" ");
    road.show(load, plan);
    centreWords.textContent = `Centre of gravity: ${centre}`;
    showsCentre.label.hidden = !centre;
    showsPlaces.label.hidden = !load.places.length;
    follow.hidden = !load.steps.length;
    slider.input.ariaLabel = plan.pallets.size ? `Pallets and ${plan.nouns} loaded` : `${capitalised(plan.nouns)} loaded`;
    viewButtons.get("Door").textContent = load.isOpen || !hasDoor(load) ? "End" : "Door";
    securing.replaceChildren(...load.places.length ? [securingList()] : []);
    showLoad(load.placements.length);
    if (!isAimed) look(view);
    legend.show(plan, load);
  }

  return { element, choose };
}
