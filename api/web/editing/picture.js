// The editor's 3D view. What is selected or carried is drawn over the picture, so a drag repaints no boxes.

import { joined, svg } from "../../view/lib/elements.js";
import { palletParts, unpackLoad, unpackPlan } from "../../view/lib/plan.js";
import { VIEWS, aimed, zoomed } from "../../view/scene/camera.js";
import { OBSTACLE, WOOD, pixelOf } from "../../view/scene/colours.js";
import { middleOf, nearFaces } from "../../view/scene/marks.js";
import { scene as newScene } from "../../view/scene/scene.js";
import { solidsOf } from "../../view/scene/solids.js";
import { legend as newLegend } from "../../view/screen/legend.js";
import { markLegend } from "../../view/screen/mark-legend.js";
import { button, element, fill } from "../lib/dom.js";
import { TAKES, around, placedAt } from "./bundles.js";

// From higher up than a plan is read, since boxes are put on tops.
const ANGLES = { ...VIEWS, "3D": { turn: -1.2, tilt: 0.5 } };
const ZOOM_FACTOR = 1.4;
const MOST_OUTLINES = 200;
const CALLOUT_GAP = 26; // in pixels

/** The scene numbers a cylinder's axis, which the editor names. */
const drawable = (box) => ({ ...box, axis: box.axis && "xyz".indexOf(box.axis) });

export function picture(editor) {
  let cargo, plan, pallets, hold, shown, solids, carried, verdict, problems = [], view = "3D";
  const scene = newScene({
    describe, onPick: () => editor.select(null), onTurn: () => markView(null), reset: () => look("3D"),
    outlineOf: (part) => {
      const taken = boxOf(part) && TAKES[editor.take](boxOf(part), hold.boxes);
      return !taken ? part : taken.length > 1 ? around(taken) : drawable(taken[0]);
    },
  });
  const [legend, marking] = [newLegend(paint), markLegend(paint)];
  const callout = element("p", { className: "callout", hidden: true });
  const views = new Map(Object.keys(ANGLES).map((name) => [name, button(name, () => look(name))]));
  const zoomButton = (sign, ariaLabel, factor) => button(sign, () => scene.move((camera) => zoomed(camera, factor)), { ariaLabel, title: ariaLabel });
  scene.element.append(callout);
  scene.element.ariaLabel = `The load. Enter selects a ${editor.noun}. The keys are listed under the picture.`;

  // Just after a change, the picture may still be of the hold before.
  const boxOf = (part) => (hold.boxes[part?.index] === part?.box ? part?.box : undefined);
  const problemsOf = (box) => problems.filter(({ boxes }) => boxes.some((index) => hold.boxes[index] === box));

  function describe(part) {
    const box = boxOf(part);
    if (!box) return [element("p", {}, part.isObstacle && "Obstacle")];
    const { letter, name, description, size, weight, marks, stop } = plan.pieces.get(box.item);
    const lines = [joined(letter, name), description, joined(size, weight), joined(...marks, stop && `Stop ${stop}`, box.step && `Step ${box.step}`),
      ...problemsOf(box).map(({ words }) => words), box.isOnBoard ? "On board: it cannot be moved." : "Drag to move it."];
    return lines.filter(Boolean).map((line) => element("p", {}, line));
  }

  function markView(name) {
    for (const [each, choice] of views) choice.ariaCurrent = String(each === name);
  }

  function look(name) {
    markView(view = name);
    const { kind: { length: dx, width: dy, height: dz }, boxes } = editor.hold;
    scene.aim(aimed(ANGLES[name], around([{ x: 0, y: 0, z: 0, dx, dy, dz }, ...boxes])));
  }

  function paint() {
    const lifted = new Set(carried?.taken);
    const marks = solids.owners.map((part) => marking.marksOf(part).at(-1));
    const pixels = new Map();
    const colours = Int32Array.from(solids.owners, (part, at) => {
      if (!part.isObstacle && (lifted.has(boxOf(part)) || legend.isHidden(part) || marking.isHidden(part))) return 0;
      const colour = part.isObstacle ? OBSTACLE : part.isDeck ? WOOD : marks[at]?.colour ?? legend.colourOf(part);
      return pixels.get(colour) ?? pixels.set(colour, pixelOf(colour)).get(colour);
    });
    const letters = new Map();
    scene.show({
      hold: hold.kind, solids, marks, colours, places: [], labelled: [], centre: verdict?.shown?.centre,
      lineOf: ({ piece, isDeck }) => piece && !isDeck && (letters.get(piece) ?? letters.set(piece, { text: piece.letter }).get(piece)),
      figures: { boxes: hold.boxes.length },
    }, true);
  }

  function showMarks() {
    const having = (flag) => hold.boxes.flatMap((box, index) => (box[flag] ? [index] : []));
    marking.show({ on_board: having("isOnBoard"), moved: having("isMoved"), pinned: having("isPinned"), broken: problems.flatMap(({ boxes }) => boxes) });
  }

  function showHold() {
    if (cargo !== editor.plan.cargo) {
      plan = unpackPlan(cargo = editor.plan.cargo);
      pallets = new Map([...plan.pallets].map(([id, pallet]) => [id, unpackLoad(pallet, plan)]));
    }
    if (hold?.kind !== editor.hold.kind) look(view);
    hold = editor.hold;
    const parts = hold.boxes.flatMap((box, index) => {
      const { item, x, y, z, dx, dy, dz, axis } = drawable(box);
      const placed = { box, index, piece: plan.pieces.get(item), x, y, z, dx, dy, dz, axis };
      return pallets.has(item) ? palletParts(pallets.get(item), placed).map((part) => ({ ...part, box })) : placed;
    });
    solids = solidsOf([...hold.kind.obstacles, ...parts]);
    showMarks();
    legend.show(plan, { parts, obstacles: hold.kind.obstacles }, shown === editor.shown);
    shown = editor.shown;
  }

  /** Says on a box what is wrong with it: on a selected one, or else on the first. */
  function showCallout(lens) {
    const isSelected = (index) => editor.selection.includes(hold.boxes[index]);
    const problem = !carried && (problems.find(({ boxes }) => boxes.some(isSelected)) ?? problems.find(({ boxes }) => boxes.length));
    callout.hidden = !problem;
    if (!problem) return [];
    const box = hold.boxes[problem.boxes.find(isSelected) ?? problem.boxes[0]];
    const [right, down] = lens.project(middleOf(box));
    fill(callout, problem.words);
    const rise = (Math.abs(lens.down[0]) * box.dx + Math.abs(lens.down[1]) * box.dy + Math.abs(lens.down[2]) * box.dz) / 2;
    const left = Math.max(0, Math.min(lens.width - callout.offsetWidth, right - callout.offsetWidth / 2));
    const top = Math.max(0, Math.min(lens.height, down - rise - CALLOUT_GAP) - callout.offsetHeight);
    callout.style.translate = `${left}px ${top}px`;
    return [svg("path", { class: "broken-outline", d: `${nearFaces(lens, drawable(box))}M${right} ${down}L${left + callout.offsetWidth / 2} ${top + callout.offsetHeight}` })];
  }

  function overlay(lens) {
    const outlines = (boxes, ...names) => {
      const d = (boxes.length > MOST_OUTLINES ? [around(boxes)] : boxes).map((box) => nearFaces(lens, drawable(box))).join("");
      return d ? names.map((name) => svg("path", { class: name, d })) : [];
    };
    const pointer = showCallout(lens);
    if (!carried) return [...outlines(editor.selection.length ? editor.selection : [editor.anchor].filter(Boolean), "pv-halo", "selected"), ...pointer];
    const { bundle, spot } = carried;
    // The lines down to the floor tell where in the depth it is.
    const shaft = { ...bundle, x: spot.x, y: spot.y, z: 0, dz: spot.z };
    return [...outlines([shaft], "shaft"), ...outlines(placedAt(bundle, spot), "pv-halo", spot.isFree ? "carried" : "carried taken")];
  }

  /** `latest` is the verdict on the plan and the hold that the editor has now, if it has come. */
  function update(latest) {
    const [isNewHold, isNewVerdict, isNewCarry] = [hold !== editor.hold || cargo !== editor.plan.cargo, verdict !== latest, carried !== editor.carried];
    [verdict, carried] = [latest, editor.carried];
    problems = verdict?.problems.filter(({ container }) => container === editor.shown) ?? [];
    if (isNewHold) showHold();
    else if (isNewVerdict) showMarks();
    if (!isNewHold && (isNewVerdict || isNewCarry)) paint();
    scene.overlay(overlay);
  }

  return {
    scene, update, colourOfItem: legend.colourOfItem,
    boxAt: (at) => boxOf(scene.partAt(at)),
    lengthWords: (ticks) => plan.lengthWords(ticks),
    views: element("div", { className: "pv-views", role: "group", ariaLabel: "View" }, [...views.values()],
      zoomButton("−", "Zoom out", 1 / ZOOM_FACTOR), zoomButton("+", "Zoom in", ZOOM_FACTOR)),
    legends: [marking.entries, legend.entries, element("div", { className: "pv-controls pv-options" }, legend.controls)],
  };
}
