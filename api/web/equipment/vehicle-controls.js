// The controls for the vehicle under a container, whose figures come from a weighbridge ticket.

import { element, fieldset, fill, hint, labelled, notice, select } from "../lib/dom.js";
import { boundField, convertedFields, reviewFigures, setAt, valueAt } from "../lib/fields.js";
import { storeList, storedList } from "../lib/stored-lists.js";
import { number } from "../lib/words.js";
import { AXLE_FIELDS, GROSS, KINGPIN, VEHICLE_FIELDS, axleNames, roundsUp } from "./equipment-kinds.js";
import { vehicleSketch } from "./vehicle-sketch.js";

const MOST_KEPT = 20;
/** By the number of axles. */
const BUILDS = { 2: "rigid truck", 3: "tractor and semi-trailer" };
const GUIDE = [
  "Take the empty weights from a weighbridge ticket, with the driver, fuel and any empty container on board. Take each limit from the plate or the law, whichever is lower.",
  "Measure from the inside of the front wall. What lies ahead of it, under the cab, is minus. Axles close together count as one: add their weights, and measure to their middle.",
  "The least share is the part of the gross weight that an axle must bear, such as 0.25 on a driven axle in the EU.",
];

const choiceOf = (vehicle) => vehicle?.preset ?? String(vehicle?.axles.length ?? "");
const emptyWeight = ({ axles }) => axles.reduce((sum, { empty }) => sum + empty, 0);
const ownName = ({ vehicle, units }) => `${BUILDS[vehicle.axles.length]}, ${number(emptyWeight(vehicle))} ${units.weight} empty`;
const isWhole = ({ axles }) => axles.every(({ x, empty, max_total }) => [x, empty, max_total].every(Number.isFinite));

/** Keeps `line.vehicle` up to date. `typical` are the server's vehicles. `draw` must follow any other change to it. */
export function vehicleControls(line, typical) {
  const choice = element("select", { oninput: () => become(choice.value) });
  const [summary, told, sketch] = [element("summary"), element("div", { role: "status" }), element("div")];
  const figures = element("div", { oninput: makeOwn });
  const node = element("details", { className: "vehicle" }, summary, fieldset("", labelled("Vehicle", choice)), told, figures);
  const inUnits = (source) => valueAt(convertedFields(source, VEHICLE_FIELDS, source.units, line.units, roundsUp), "vehicle");
  const asRead = () => ({ vehicle: inUnits(line), units: line.units });
  /** What was typed for each build, for when it is chosen again. */
  const left = new Map();
  let lastKept;
  choice.dataset.path = "vehicle";

  function listChoices() {
    fill(choice, [...select({}, [
      ["", "None given"],
      ...storedList("vehicles").toReversed().map((own) => [JSON.stringify(own), `Yours: ${ownName(own)}`]),
      ...typical.map(({ name, description }) => [name, `Typical: ${description}`]),
      ...Object.entries(BUILDS).map(([axles, build]) => [axles, `Own ${build}`]),
    ]).options]);
    choice.value = choiceOf(line.vehicle);
  }

  function chosen(value) {
    const preset = typical.find(({ name }) => name === value);
    if (preset) return inUnits({ vehicle: { ...preset, preset: value }, units: preset.units });
    if (value.startsWith("{")) return inUnits(JSON.parse(value));
    if (left.has(value)) return inUnits(left.get(value));
    return value ? { axles: Array.from({ length: Number(value) }, () => ({})) } : undefined;
  }

  function become(value) {
    const earlier = choiceOf(line.vehicle);
    const isTyped = earlier in BUILDS && line.vehicle.axles.some((axle) => Object.keys(axle).length);
    if (isTyped) left.set(earlier, structuredClone(line));
    setAt(line, "vehicle", chosen(value));
    lastKept = undefined;
    draw();
    fill(told, isTyped && choiceOf(line.vehicle) !== earlier && notice("", `What you typed comes back with “Own ${BUILDS[earlier]}”.`));
  }

  /** With one figure changed, it is no longer the typical vehicle. */
  function makeOwn() {
    delete line.vehicle.preset;
    choice.value = choiceOf(line.vehicle);
    fill(told);
  }

  /** This browser keeps a finished vehicle, in place of what it was while being typed. */
  function remember() {
    const own = asRead();
    if (!own.vehicle || own.vehicle.preset || !isWhole(own.vehicle)) return;
    const others = storedList("vehicles").filter((each) => ![ownName(own), lastKept].includes(ownName(each)));
    storeList("vehicles", [...others, own], MOST_KEPT);
    lastKept = ownName(own);
    listChoices();
  }

  function axleControls(axle, index, { length }) {
    const labels = AXLE_FIELDS.filter(({ label }) => label).map((field) => boundField(axle, field, line));
    for (const { control } of labels) control.dataset.path = `vehicle.axles[${index}].${control.dataset.path}`;
    return fieldset(`${axleNames(length)[index]} axle`, labels);
  }

  function draw() {
    // A library's entry may only name a typical vehicle.
    if (line.vehicle?.preset) line.vehicle = { ...chosen(line.vehicle.preset), ...line.vehicle };
    const { vehicle } = line;
    listChoices();
    fill(told);
    node.open ||= Boolean(vehicle);
    if (!vehicle) return fill(figures, hint("With a vehicle, its limits are kept at departure and after every stop. Start from a typical one, and type your own figures over it."));
    const whole = [...(vehicle.axles.length > 2 ? [KINGPIN] : []), GROSS].map((field) => boundField(line, field));
    fill(figures, sketch, GUIDE.map((text) => hint(text)), vehicle.axles.map(axleControls), fieldset("Whole vehicle", whole));
    reviewFigures();
  }

  /** Shows what follows from the figures, and from the `length` of the hold. */
  function show(length) {
    const { vehicle, units } = asRead();
    const state = vehicle && (isWhole(vehicle) ? ownName({ vehicle, units }) : "not finished");
    summary.textContent = vehicle ? `Vehicle: ${state}` : "Vehicle: axle weights and limits";
    fill(sketch, vehicle && [vehicleSketch(vehicle, length, axleNames(vehicle.axles.length)), hint(`Positions are in ${units.length}, and weights in ${units.weight}.`)]);
  }

  return { node, draw, show, remember };
}
