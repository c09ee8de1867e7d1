// The picture of the 3D view: a canvas of boxes between two layers of lines, and a tooltip.
// It is drawn only when something has changed.

import { tag, svg } from "../lib/elements.js";
import { lensOf } from "./camera.js";
import { placeColour, pixelOf } from "./colours.js";
import { newSurface, draw, ownerAt } from "./raster.js";
import { listen } from "./gestures.js";
import * as marks from "./marks.js";

// Two pixels to each of CSS are sharp on a dense screen, and smooth the edges on any other.
const RATIO = { still: 2, moving: 1 };
const SETTLE_MS = 200;
const MOST_SOLIDS_UNHURRIED = 3000;
const PIXELS_PER_LABEL = 45; // of the picture's width. More labels would hide the load.
const LOWEST_UNDER_LABEL = 44; // in pixels. A label would hide a lower line of a step.
const TOOLTIP_GAP = 14;

/** A face has no thickness, so it gets a little, to show from the side and to stand off its boxes. */
function veilOf(place, pixelLength) {
  const [corner, extents] = [[place.x, place.y, place.z], [place.dx, place.dy, place.dz]];
  const insets = extents.map((extent) => (extent ? Math.min(pixelLength / 4, extent / 4) : -1.5 * pixelLength));
  return {
    low: corner.map((at, axis) => at + insets[axis]),
    high: corner.map((at, axis) => at + extents[axis] - insets[axis]),
    pixel: pixelOf(placeColour(place)),
  };
}

/** A label for each line. Its spots are the line's boxes that are in sight, the most central first. */
function lineLabels(surface, lens, { solids: { low, high, owners }, colours, lineOf }) {
  const axis = lens.facing.reduce((best, each) => (Math.abs(lens.eye[each]) > Math.abs(lens.eye[best]) ? each : best));
  const lines = new Map();
  owners.forEach((part, index) => {
    const line = colours[index] && lineOf(part);
    if (!line) return;
    const middle = marks.middleOf(part);
    middle[axis] = (lens.eye[axis] > 0 ? high : low)[3 * index + axis];
    const at = lens.project(middle);
    if (!lines.has(line)) lines.set(line, { first: at, spots: [], top: Infinity, bottom: -Infinity });
    const reach = (Math.abs(lens.down[0]) * part.dx + Math.abs(lens.down[1]) * part.dy + Math.abs(lens.down[2]) * part.dz) / 2;
    const found = lines.get(line);
    found.top = Math.min(found.top, at[1] - reach);
    found.bottom = Math.max(found.bottom, at[1] + reach);
    if (ownerAt(surface, at).solid === index) found.spots.push(at);
  });
  const labels = [...lines].filter(([{ isNeeded }, { spots }]) => isNeeded || spots.length).map(([line, { first, spots, top, bottom }]) => {
    const mean = [0, 1].map((side) => spots.reduce((sum, spot) => sum + spot[side], 0) / spots.length);
    const distance = (spot) => (spot[0] - mean[0]) ** 2 + (spot[1] - mean[1]) ** 2;
    spots.sort((one, other) => distance(one) - distance(other));
    const standsOff = line.isNeeded && (!spots.length || bottom - top < LOWEST_UNDER_LABEL);
    return { ...line, colour: "#ffffff", ...standsOff ? marks.anchored(spots[0] ?? first, 8) : { spots } };
  });
  return labels.length > lens.width / PIXELS_PER_LABEL ? labels.filter(({ isNeeded }) => isNeeded) : labels;
}

/**
 * `describe` gives the tooltip's elements for a part or a place, and `onPick` gets the one that is
 * clicked, if any. `onTurn` is told when the user turns the view. `outlineOf` gives the cuboid to
 * outline for what is pointed at.
 */
export function scene({ describe, onPick, onTurn, reset, outlineOf = (thing) => thing }) {
  const canvas = tag("canvas");
  const [behind, before, over, pointed] = [0, 1, 2, 3].map(() => svg("svg", { "aria-hidden": "true" }));
  const tooltip = tag("div", { className: "pv-tooltip", role: "tooltip", hidden: true });
  const element = tag("div", { className: "pv-scene", tabIndex: 0, role: "application",
    ariaLabel: "3D view. Arrow keys turn it, or with Shift move it. Plus and minus zoom, and 0 resets." },
  behind, canvas, before, over, pointed, tooltip);
  const context = canvas.getContext("2d", { willReadFrequently: true });
  const surfaces = new Map();
  let content, camera, surface, lens, frame, settling, labels = [], drawn, pointer, overlaid;

  function point(at) {
    pointer = at;
    const { solid, veil } = at && drawn ? ownerAt(surface, at) : { solid: undefined, veil: undefined };
    const thing = at && (labels.find((label) => label.place && marks.isOnLabel(label, at))?.place
      ?? drawn?.solids.owners[solid] ?? drawn?.places[veil]);
    const outlined = thing ? outlineOf(thing) : drawn?.outlined;
    pointed.replaceChildren(...outlined ? marks.highlight(lens, outlined) : []);
    tooltip.hidden = !thing;
    if (!thing) return null;
    tooltip.replaceChildren(...describe(thing));
    const [across, up] = [tooltip.offsetWidth, tooltip.offsetHeight];
    const left = Math.max(0, Math.min(lens.width - across, at[0] + TOOLTIP_GAP));
    // Above the point, a finger does not cover it.
    const top = at[1] > up + TOOLTIP_GAP ? at[1] - up - TOOLTIP_GAP : at[1] + TOOLTIP_GAP;
    tooltip.style.translate = `${left}px ${top}px`;
    return thing;
  }

  function paintBoxes(room, ratio) {
    const { width, height } = lens;
    surface = surfaces.get(ratio);
    if (surface?.image.width !== width * ratio || surface.image.height !== height * ratio) {
      surfaces.set(ratio, surface = newSurface(width, height, ratio));
    }
    if (canvas.width !== surface.image.width || canvas.height !== surface.image.height) {
      Object.assign(canvas, { width: surface.image.width, height: surface.image.height });
    }
    const veils = content.places.map((place) => veilOf(place, 1 / lens.scale));
    draw(surface, lens, [room.dx, room.dy, room.dz], content.solids, content.colours, veils, content.marks);
    context.putImageData(surface.image, 0, 0);
  }

  function paintMarks(room) {
    const { hold, labelled, centre } = content;
    const placeLabel = (place) => ({
      place, text: place.label, colour: placeColour(place), ...marks.anchored(lens.project(marks.middleOf(place))),
    });
    const sign = centre ? [{ text: "+", at: lens.project([centre.x, centre.y, centre.z]) }] : [];
    const ends = hold.isOpen ? [] : marks.endNames(lens, room);
    labels = marks.spread(lens, [...labelled.map(placeLabel), ...lineLabels(surface, lens, content)], [...sign, ...ends]);
    behind.replaceChildren(...hold.isOpen ? [] : marks.farWalls(lens, room));
    before.replaceChildren(...hold.isOpen ? [] : [marks.nearEdges(lens, room), ...ends.map(marks.endName)]);
    if (!hold.isOpen) (lens.eye[0] > -1e-3 ? before : behind).append(marks.doorFrame(lens, room));
    before.append(...centre ? [marks.centreOfGravity(lens, room, centre)] : [], ...labels.map(marks.label));
  }

  /** `elementsOf` gives SVG elements for a lens. They are drawn over the picture, which is not painted again for that. */
  function overlay(elementsOf) {
    overlaid = elementsOf;
    if (lens && overlaid) over.replaceChildren(...overlaid(lens));
  }

  function paint() {
    frame = 0;
    if (!content || !element.clientWidth) return;
    const { length, width, height, body, contour } = content.hold;
    const room = { x: 0, y: 0, z: 0, dx: length, dy: width, dz: height, body, contour };
    lens = lensOf(camera, element.clientWidth, element.clientHeight);
    paintBoxes(room, settling ? RATIO.moving : RATIO.still);
    paintMarks(room);
    overlay(overlaid);
    drawn = content;
    point(pointer);
    Object.assign(element.dataset, content.figures);
  }

  function repaint() {
    frame ||= requestAnimationFrame(paint);
  }

  /** Draws with fewer pixels until the changes stop. */
  function hurry() {
    clearTimeout(settling);
    settling = setTimeout(() => {
      settling = 0;
      if (frame) hurry();
      else repaint();
    }, SETTLE_MS);
    repaint();
  }

  /** `next` is a function from the camera to the next one. */
  function move(next) {
    const { turn, tilt } = camera;
    camera = next(camera);
    pointer = null;
    if (camera.turn !== turn || camera.tilt !== tilt) onTurn();
    hurry();
  }

  function aim(next) {
    camera = next;
    pointer = null;
    repaint();
  }

  /**
   * Shows a `hold` with `solids` in their `colours` and `marks`, the `places` to secure of which some are
   * `labelled`, and perhaps a `centre` of gravity and one `outlined` cuboid. `lineOf` gives the
   * label that a part shares with its line, if any. `figures` become data attributes once it is drawn.
   * If it `isUrgent`, it is first drawn with fewer pixels.
   */
  function show(next, isUrgent = false) {
    const isLargeUpdate = next.solids === drawn?.solids && next.colours.length > MOST_SOLIDS_UNHURRIED;
    content = next;
    pointer = null;
    if (isUrgent || isLargeUpdate) hurry();
    else repaint();
  }

  listen(element, { move, point, reset, pick: (at) => onPick(point(at)) });
  new ResizeObserver(() => (element.clientWidth !== lens?.width || element.clientHeight !== lens?.height) && repaint())
    .observe(element);
  const partAt = (at) => drawn?.solids.owners[ownerAt(surface, at).solid];
  return { element, show, aim, move, point, overlay, partAt, lens: () => lens };
}
