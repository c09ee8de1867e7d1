// The controls for one kind of container or pallet.

import { presetFigures } from "../jobs/draft-request.js";
import { isAlike } from "../jobs/draft.js";
import { button, element, fieldset, fill, hint, labelled, notice, select } from "../lib/dom.js";
import { boundField, convertedFields, reviewFigures, setAt, unitField, valueAt } from "../lib/fields.js";
import { rowList } from "../lib/row-list.js";
import { reader, written } from "../lib/typed-text.js";
import { SIDES, otherUnits } from "../lib/units.js";
import { number } from "../lib/words.js";
import { contourControls } from "./contour-controls.js";
import { CONTOUR, OBSTACLE_FIELDS, costLabel, inGroups, presetOf, roundsUp } from "./equipment-kinds.js";
import { library, ownName, remembered, rememberedAs } from "./own-equipment.js";
import { savingControl } from "./saving.js";
import { unitSlips } from "./unit-slips.js";
import { vehicleControls } from "./vehicle-controls.js";

const OWN_SIZES = "own";
const LIMITS = ["max_weight", "height"];

const link = (text, onclick) => button(text, onclick, { className: "link" });

/** Brings the kinds to choose from up to date. One of the library is its option's value, as JSON. */
function listKinds(choice, line, kind, presets, usesLibrary) {
  const own = usesLibrary ? remembered(kind) : [];
  const yours = own.map((each) => [JSON.stringify(each), `Yours: ${ownName(each, own)}`]);
  const options = (choices) => [...select({}, choices).options];
  const groups = () => inGroups(presets.filter(kind.offers)).map(([label, members]) =>
    element("optgroup", { label }, options(members.map(({ name, description }) => [name, description]))));
  if (choice.dataset.listed !== JSON.stringify(yours)) fill(choice, options(yours), groups(), options([[OWN_SIZES, "Own sizes…"]]));
  choice.dataset.listed = JSON.stringify(yours);
  choice.value = JSON.stringify(usesLibrary ? rememberedAs(kind, line) : undefined) ?? line.preset ?? OWN_SIZES;
}

/** `arches()` gives the preset's obstacles. A line's own replace them, so they join the list with the first. */
function obstacleList(line, arches) {
  const note = hint();
  const list = rowList({
    addText: "Add an obstacle",
    createRow: (obstacle = {}) => ({
      controls: fieldset("", OBSTACLE_FIELDS.map((field) => boundField(obstacle, field, line))),
      value: () => obstacle,
    }),
    onChange: () => {
      if (!line.obstacles) arches()?.forEach((arch) => list.add(arch));
      line.obstacles = list.values();
      if (isAlike(line.obstacles, arches() ?? []) && line.obstacles.length === (arches()?.length ?? 0)) {
        delete line.obstacles;
        list.clear();
      }
      explain();
    },
  });
  const archWords = ({ x, y, dx, dy, dz }) => ` One is ${[dx, dy, dz].map((size) => number(size)).join(" × ")} ${line.units.length}, ${number(x)} from the front and ${number(y)} from the left.`;
  const explain = () => fill(note, arches() && (line.obstacles ? "The wheel arches count only while they are in this list." : ["The wheel arches are allowed for.", arches().map(archWords)]));
  line.obstacles?.forEach((obstacle) => list.add(obstacle));
  explain();
  return { explain, node: element("fieldset", { className: "plain" }, element("legend", {}, "Obstacles"), note, list.node) };
}

/** What a preset's figures do not say about the road. */
function roadWords(line, preset) {
  if (line.vehicle) return undefined;
  if (preset.max_line_load || preset.out_of_gauge) return "That payload is the container's plate. A road may allow much less.";
  const condition = line.length === undefined ? "" : "If the length is close to the preset's: ";
  return preset.assumed_vehicle && !line.axles
    && `${condition}A typical vehicle is assumed. Its axle limits are an aim, and the plan warns where they are missed. To make them a rule, give the vehicle below.`;
}

/** What the sizes do not say, in brief, since the controls for it are folded away. */
function shapeWords({ out_of_gauge: gauge, contour, cage, rate }, lengthWords) {
  const reaches = [gauge?.width > 0 && `${lengthWords(gauge.width)} past each side`, gauge?.height > 0 && `${lengthWords(gauge.height)} above the top`].filter(Boolean);
  const prices = Object.entries({ per_m3: "m³", per_tonne: "1,000 kg", per_floor_metre: "floor metre" })
    .filter(([key]) => rate?.[key] !== undefined).map(([key, measure]) => `${written(rate[key])} per ${measure}`);
  return [
    reaches.length > 0 && `Cargo may reach ${reaches.join(" and ")}: ask the carrier.`,
    contour && "It has slopes.",
    cage && "It is a cage: as high however full it is.",
    prices.length > 0 && `Groupage at ${prices.join(" or ")}${prices.length > 1 ? ", whichever is dearest" : ""}.`,
  ].filter(Boolean).join(" ");
}

/**
 * `line` is changed in place. `kind` is CONTAINERS or PALLETS, and only containers have `vehicles`.
 * If it `usesLibrary`, the row offers the library's kinds, and to save its own there.
 */
export function equipmentRow(line, kind, presets, vehicles, usesLibrary = false) {
  const node = element("div", { className: "equipment", oninput: ({ target }) => target === choice || showPreset() });
  node.dataset.list = kind.key;
  const [figures, conversion, carrying] = [hint(), element("div", { role: "status" }), element("div", { role: "status" })];
  const [shape, slips] = [hint(), element("div", { role: "status" })];
  const choice = element("select", { onchange: () => become(choice.value) });
  const saving = usesLibrary ? savingControl(line, kind, node, slipsNow) : undefined;
  const [road, vehicle] = [hint(), vehicles && vehicleControls(line, vehicles)];
  const inUnits = (source) => convertedFields(source, kind.fields, source.units, line.units);
  /** What was typed for each kind that the row has been, for when it is chosen again. */
  const left = new Map();
  let labels = new Map();
  let isEdited = false;
  let typedIn;
  let obstacles;
  let contour;

  /** Only a finished vehicle is remembered, since each step of typing would be another. */
  function rememberEdits() {
    if (isEdited) vehicle?.remember();
    isEdited = false;
  }

  function redraw() {
    draw();
    choice.focus();
    node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function become(value) {
    rememberEdits();
    const own = value.startsWith("{") ? JSON.parse(value) : undefined;
    if (!(usesLibrary && rememberedAs(kind, line))) left.set(line.preset ?? OWN_SIZES, structuredClone(line));
    // A payload that was typed over a preset's is a limit of the route. An own vehicle's is its own.
    const keys = [...kind.keptWithAnother, ...(line.preset && !own ? ["max_weight"] : [])];
    const earlier = own ?? left.get(value);
    const units = earlier?.units ?? line.units;
    const typed = JSON.stringify(units) === JSON.stringify(line.units) ? { ...line } : convertedFields(line, kind.fields, line.units, units, roundsUp);
    const preset = presetOf({ preset: value }, presets);
    const [asked, usual] = [typed, preset ?? {}].map((each) => convertedFields(each, kind.fields, each === preset ? preset.units : units, units));
    // A limit that is looser than the preset's own would overload it.
    const looser = LIMITS.filter((key) => keys.includes(key) && key in asked && key in usual && !(asked[key] <= usual[key]));
    const kept = Object.fromEntries(Object.entries(typed).filter(([key]) => keys.includes(key) && !looser.includes(key) && !(key === "overhang" && (preset ?? own)?.cage)));
    const ofVehicle = Object.fromEntries(Object.entries(earlier ?? {}).filter(([key]) => !keys.includes(key) || LIMITS.includes(key)));
    const isOwn = own || value === OWN_SIZES;
    if (own?.cost !== undefined || own?.rate) for (const key of ["cost", "rate"]) delete kept[key]; // Two tariffs must not mix.
    const next = isOwn ? { ...kept, ...earlier, units } : { ...ofVehicle, ...kept, preset: value, units };
    const told = limitNotices(typed, next, own, looser);
    for (const key of Object.keys(line)) delete line[key];
    Object.assign(line, next);
    redraw();
    fill(carrying, told);
  }

  /** Says which of the `typed` figures go on to the `next` kind, and which do not. `own` is that kind, if it is the library's. */
  function limitNotices(typed, next, own, looser) {
    const from = presetOf(line, presets)?.description ?? "your own sizes";
    const given = kind.fields.filter(({ path, section }) => valueAt(typed, path) !== undefined && (line.preset || section !== "own"));
    const stays = ({ path }) => JSON.stringify(valueAt(next, path)) === JSON.stringify(valueAt(typed, path));
    const [carried, dropped] = [given.filter((field) => stays(field) && valueAt(own, field.path) === undefined), given.filter((field) => !stays(field))];
    const words = (fields) => fields.map(({ path, label, kind: measure }) =>
      [label, measure && measure !== "flag" && written(valueAt(typed, path)), next.units[measure]].filter(Boolean).join(" ")).join("; ");
    const [refused, rest] = [true, false].map((isLooser) => dropped.filter(({ path }) => looser.includes(path) === isLooser));
    const insist = () => {
      for (const { path } of refused) setAt(line, path, typed[path]);
      redraw();
    };
    const clear = () => {
      for (const { path } of carried) setAt(line, path, undefined);
      redraw();
    };
    return [
      carried.length > 0 && notice("wary", `Carried over from ${from}: ${words(carried)}. `, link(next.preset ? "Use the preset's own" : "Clear that", clear)),
      refused.length > 0 && notice("wary", `Not carried over from ${from}, since this preset allows less: ${words(refused)}. `, link("Use it all the same", insist)),
      rest.length > 0 && notice("", `Left with ${from}: ${words(rest)}.`),
    ];
  }

  function settleUnits() {
    typedIn = { ...line.units };
    fill(conversion);
  }

  /** A unit says what the typed figures mean. Converting them is offered, and then the way back. */
  function offerConversion() {
    const [from, typed, converted] = [typedIn, structuredClone(line), inUnits({ ...line, units: typedIn })];
    const [earlier, later] = [otherUnits(from, line.units), otherUnits(line.units, from)];
    const keep = () => {
      Object.assign(line, typed);
      redraw();
      typedIn = from;
      offerConversion();
    };
    const convert = () => {
      Object.assign(line, convertedFields(line, kind.fields, from, line.units, roundsUp));
      redraw();
      fill(conversion, notice("", `The typed figures were converted from ${earlier} to ${later}. `, link("Keep them as typed", keep)));
    };
    const differs = JSON.stringify(converted) !== JSON.stringify(inUnits(line));
    fill(conversion, differs && notice("wary", `The typed figures were not converted: they now mean ${later}. `, link(`Convert them from ${earlier}`, convert)));
  }

  function unitControl(measure, text) {
    const label = boundField(line, unitField(measure, text));
    label.control.className = "unit";
    label.control.addEventListener("input", offerConversion);
    return label;
  }

  function slipsNow() {
    return unitSlips(line, kind, presetOf(line, presets));
  }

  function showSlips() {
    const found = slipsNow();
    if (slips.dataset.drawn === JSON.stringify(found)) return;
    slips.dataset.drawn = JSON.stringify(found);
    fill(slips, found.map(({ words, remedy, fields }) => notice("wary", `${words} Is the unit right? `, remedy && link(remedy, () => {
      Object.assign(line, fields);
      redraw();
    }))));
  }

  const labelAt = (wanted) => [...labels].find(([{ path }]) => path === wanted)?.[1];

  /** The preset's figures, in the units of the controls, so that none is typed in another. */
  function showPreset() {
    listKinds(choice, line, kind, presets, usesLibrary);
    saving?.show();
    const preset = presetOf(line, presets);
    vehicle?.show(inUnits(line).length ?? (preset && inUnits(preset).length));
    fill(road, preset && roadWords(line, preset));
    const given = preset ? presetFigures(line, kind, line.units, preset) : {};
    const used = { ...given, ...inUnits(line), out_of_gauge: { ...given.out_of_gauge, ...inUnits(line).out_of_gauge } };
    const digits = (measure) => (["m", "t"].includes(line.units[measure]) ? 3 : 2);
    fill(shape, shapeWords(used, (length) => `${number(length, digits("length"))} ${line.units.length}`));
    contour?.show(used);
    showSlips();
    if (labelAt("cost")) labelAt("cost").firstChild.textContent = costLabel(line);
    if (!preset) return fill(figures, "Inner sizes.");
    obstacles?.explain();
    for (const [{ path, kind: measure, properties }, { control }] of labels) {
      const usual = valueAt(given, path);
      if (typeof usual === "number") control.placeholder = written(Number(usual.toFixed(digits(measure))));
      else if (properties.placeholder) control.placeholder = properties.placeholder;
    }
    const shown = (value, measure) => (typeof value === "number" ? number(value, digits(measure)) : "?");
    const weight = (value) => `${shown(value, "weight")} ${line.units.weight}`;
    const excess = used.max_weight > given.max_weight && element("strong", {}, `, which is more than its usual ${weight(given.max_weight)}`);
    fill(figures, `${SIDES.map((side) => shown(used[side], "length")).join(" × ")} ${line.units.length}, up to ${weight(used.max_weight)}`, excess);
  }

  function draw() {
    const preset = presetOf(line, presets);
    const fields = kind.fields.filter(({ section }) => section);
    labels = new Map(fields.map((field) => [field, boundField(line, { ...field, usual: preset?.[field.path] === true })]));
    for (const [{ path }, { control }] of labels) control.required = !preset && SIDES.includes(path);
    for (const [{ path, choices }, { control }] of labels) {
      if (choices) control.options[0].text = `Usual (${(preset?.[path] ?? choices[1][0]).replace("_", " ")})`;
    }
    const inSection = (name) => fields.filter(({ section }) => section === name).map((field) => labels.get(field));
    const folded = new Set(fields.map(({ section }) => section).filter((name) => !["own", "main", "rate"].includes(name)));
    obstacles = kind.fields.some(({ fields: parts }) => parts) ? obstacleList(line, () => preset && inUnits(preset).obstacles) : undefined;
    contour = kind.fields.includes(CONTOUR) ? contourControls(line, presets) : undefined;
    fill(
      node,
      labelled(kind.label, choice),
      figures,
      shape,
      road,
      carrying,
      !preset && fieldset("", inSection("own")),
      fieldset("", inSection("main"), unitControl("length", "Sizes in"), unitControl("weight", "Weights in")),
      slips,
      conversion,
      inSection("rate").length > 0 && element(
        "details",
        { open: Boolean(line.rate) },
        element("summary", {}, "Groupage: rates by volume, weight or floor"),
        fieldset("The dearest of these is charged", inSection("rate")),
      ),
      vehicle?.node,
      element(
        "details",
        {},
        element("summary", {}, kind.moreText),
        preset && fieldset("Instead of the preset's", inSection("own")),
        [...folded].map((name) => fieldset(name, inSection(name))),
        contour?.node,
        obstacles?.node,
      ),
      saving?.node,
    );
    vehicle?.draw();
    fill(carrying);
    settleUnits();
    showPreset();
    reviewFigures();
  }

  node.addEventListener("input", ({ target }) => {
    if (!target.matches("fieldset :not(.unit)")) return;
    isEdited = true;
    fill(carrying);
    settleUnits();
  });
  node.addEventListener("focusout", ({ relatedTarget }) => node.contains(relatedTarget) || rememberEdits());
  node.addEventListener("keydown", ({ key }) => key === "Enter" && rememberEdits());
  reader.addEventListener("read", showPreset);
  library.addEventListener("change", showPreset);
  draw();
  const costControl = () => labelAt("cost")?.control;
  return { controls: node, value: () => line, costControl };
}
