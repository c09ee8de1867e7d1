// The crew's loading instructions: a sheet for each different pallet and container.

import { grouped, joined, number, tag } from "../lib/elements.js";
import { hasDoor, unpackLoad, unpackPlan } from "../lib/plan.js";
import { containerDrawer, obstaclesFromAbove } from "./container-drawings.js";
import { driverSheet } from "./driver-sheet.js";
import { keptSteps } from "./kept-steps.js";
import { layOut } from "./pages.js";
import { finishedPallet, palletDrawer } from "./pallet-drawings.js";
import { qrCode } from "./shapes.js";
import { batches, letterOf, marksOf, stepList, stepsNamed, tick } from "./steps.js";

// Of drawn steps and repeats. About ten fill a page, and a browser takes minutes over more.
const MOST_PARTS = 6000;
const PARTS_IN_A_HEADING = 5;
const PARTS_IN_A_PAGE = 10;
const LONGEST_PICK_LIST = 400;
const UNBROKEN_ROWS = 20;
const MOST_BUILT_TICKS = 60;
const GUIDES = {
  container: (end, nouns) => "Load the steps by number and their lines as listed, each from the bottom up. "
    + `The large drawing is seen from the ${end}: white ${nouns} go in now, and grey ones are already in. `
    + "A×3 means three of A, one behind the other, in each place of that block. "
    + "The small drawing is seen from the side, with the step in black. "
    + "Distances are to a line's lowest corner at the front left.",
  loadedPallets: " A pallet is drawn as one box, with its deck dark.",
  cylinders: " A step of cylinders is drawn from where they look round, with the front wall to the left. There A×2 is two in one line of sight.",
  obstacles: " Obstacles are hatched. From the door, those that lie before or behind the step are faint.",
  securing: "Each place to secure is dashed in the drawings of its step. Secure it before the next step.",
  pallet: (nouns) => "Build the steps by number and their lines as listed. All are seen from above, from the same side. "
    + `The deck is striped, inside a thick line. White ${nouns} go on now; grey ones are already there. `
    + "Lengthwise is with the longer side from left to right.",
};

const note = (words) => tag("p", { className: "note" }, tag("b", {}, "Note: "), words);
const factList = (facts) => Object.entries(facts).flatMap(([label, words]) => [`${label}: `, tag("b", {}, words), ". "]);

/** Tables of a few rows each, so that a page can end between them. A cell is a child or a list of them. */
function tables(className, headers, rows) {
  const row = (name, cells) => tag("tr", {}, ...cells.map((cell) => tag(name, {}, ...[cell].flat())));
  return batches(rows, UNBROKEN_ROWS).map((some) =>
    tag("table", { className }, tag("thead", {}, row("th", headers)), tag("tbody", {}, ...some.map((cells) => row("td", cells)))));
}

/** What to fetch, in the order in which it is first needed. */
function pickList({ picks, quantity: copies = 1 }, { pieces }) {
  const rows = picks.slice(0, LONGEST_PICK_LIST).map(([id, count]) => {
    const piece = pieces.get(id);
    const notes = joined(piece.description, piece.stop && `stop ${piece.stop}`, piece.group && `group ${piece.group}`);
    return [[tick(), letterOf(piece)], [tag("b", {}, piece.name), notes && ` · ${notes}`, ...marksOf(piece)],
      number(count), ...copies > 1 ? [number(count * copies)] : [], piece.size, piece.weight];
  });
  const more = picks.length - rows.length;
  return [...tables("picks", ["Pick", "Item", ...copies > 1 ? ["For one", "In all"] : ["Count"], "Size", "Each"], rows),
    more && tag("p", {}, `The steps and the workbook name ${number(more)} more.`)];
}

/** The pick list of a container whose first placements are `loaded`. */
function leftToPick({ placements, loaded }, plan) {
  const picks = [...grouped(placements.slice(loaded), ({ piece }) => piece.id)].map(([id, { length }]) => [id, length]);
  const words = picks.length ? ["Left to pick,", ` without the ${number(loaded)} on board:`] : ["Nothing is left to pick:", " all is on board."];
  return [tag("p", {}, tag("b", {}, words[0]), words[1]), ...pickList({ picks }, plan)];
}

function containerSheet(load, plan, room) {
  const { obstacles, groups, steps } = load;
  const blocks = [
    tag("p", { className: "facts" }, ...factList({ Inside: load.size, Steps: number(steps.length), ...load.facts }),
      load.containers > 1 && tag("b", {}, "Take a copy of these pages for each container.")),
    ...load.notes.map(note),
    obstacles.length && tag("div", { className: "obstacles" }, obstaclesFromAbove(load),
      tag("div", {}, tag("b", {}, "Obstacles, there before loading, seen from above:"),
        tag("ul", {}, ...obstacles.map(({ label, nature, where }) => tag("li", {}, tag("b", {}, label), `: ${joined(nature, where)}`))))),
    ...(load.loaded ? leftToPick : pickList)(load, plan),
    groups.length && tag("p", { className: "pick-list" }, tag("b", {}, `Groups, with their ${plan.nouns}: `),
      groups.map(([name, count]) => `${name}\u00a0(${number(count)})`).join("; ")),
    load.places.length && tag("p", { className: "to-secure" }, `${GUIDES.securing} ${plan.caveat}`),
    tag("p", { className: "guide" }, GUIDES.container(hasDoor(load) ? "door" : "rear", plan.nouns),
      load.facts.Holds && GUIDES.loadedPallets, load.axes && GUIDES.cylinders,
      obstacles.length && GUIDES.obstacles),
  ];
  return { title: load.title, blocks, steps: stepList(load, containerDrawer(load, plan.pallets), plan, room) };
}

function palletSheet(load, plan, room) {
  const { quantity, containers, steps } = load;
  const facts = tag("div", {},
    tag("p", { className: "facts" }, ...factList({ ...load.facts, Steps: number(steps.length) }),
      containers && `Mark ${quantity > 1 ? "each" : "it"} “${plan.pieces.get(load.id).letter}”.`),
    ...load.notes.map(note),
    quantity > 1 && quantity <= MOST_BUILT_TICKS && tag("p", { className: "built" }, tag("b", {}, "Built: "),
      ...Array.from({ length: quantity }, (_, index) => tag("span", {}, tick(), String(index + 1)))),
    tag("p", { className: "guide" }, GUIDES.pallet(plan.nouns)));
  const blocks = [tag("div", { className: "pallet-facts" }, facts, finishedPallet(load)), ...pickList(load, plan)];
  return { title: load.title, blocks, steps: stepList(load, palletDrawer(load), plan, room) };
}

function closingLists({ groups, missing, filler, pieces }) {
  const line = ({ quantity, item, why, hazard }) => tag("p", {}, letterOf(pieces.get(item)), " ", tag("b", {}, `${number(quantity)} × ${item}`),
    hazard && ` (${hazard})`, `: ${why}`);
  const list = (heading, parts) => (parts.length ? [tag("div", {}, tag("h2", {}, heading), parts[0]), ...parts.slice(1)] : []);
  return [...list("Where each group is", tables("group-index", Object.keys(groups[0] ?? {}), groups.map(Object.values))),
    ...list("Do not load", missing.map(line)), ...list("Filler not needed", filler.map(line))];
}

function keptNote({ steps, kept }) {
  const rest = kept < steps.length ? `These replace all from step ${kept + 1} on.` : "The load now ends there: throw away the later steps.";
  return kept > 0 && note(`${stepsNamed(steps.slice(0, kept))}: as before, so keep the earlier pages for ${kept > 1 ? "them" : "it"}. ${rest}`);
}

/** What to do with the earlier plan's paper. */
function partialNotes(plan, before) {
  const gone = [
    ...[...before.pallets.keys()].filter((id) => !plan.pallets.has(id)).map((id) => `pallet ${id}`),
    ...before.containers.map((_, index) => `container ${index + 1}`).slice(plan.containers.length),
  ];
  return [`Only the sheets that changed are printed. ${gone.length ? `Throw away those of ${gone.join(", ")}. ` : ""}The others still hold.`];
}

const besideCode = (block, qr) => tag("div", { className: "beside-code" }, block,
  tag("p", {}, tag("b", {}, "Scan for the current plan,"), " on a phone, step by step."), qrCode(qr));

function sheetsOf(plan, { notes = [], qr = null, earlier = null, onBoard = [] }) {
  const before = earlier && unpackPlan(earlier);
  const room = { parts: MOST_PARTS, take: (parts) => (room.parts -= parts) >= 0 };
  const sheets = [];
  for (const load of [...plan.pallets.values(), ...plan.loads]) {
    const kept = before ? keptSteps(load, plan, before) : 0;
    if (kept === Infinity) continue;
    if (!room.take(PARTS_IN_A_HEADING)) break;
    // Containers that are loaded alike share a sheet, which must serve the one that has least on board.
    const loaded = before && !load.deck
      ? plan.containers.reduce((least, each, at) => (each === load ? Math.min(least, onBoard[at] ?? 0) : least), Infinity) : 0;
    const unpacked = { ...unpackLoad(load, plan), kept, loaded };
    const sheet = (load.deck ? palletSheet : containerSheet)(unpacked, plan, room);
    if (qr && !(load.deck && plan.loads.length)) sheet.blocks[0] = besideCode(sheet.blocks[0], qr);
    sheet.blocks.unshift(keptNote(unpacked));
    sheets.push(sheet);
    if (load.has_driver_page && room.take(PARTS_IN_A_PAGE)) sheets.push(driverSheet(unpacked, plan));
  }
  const cut = room.parts < 0 ? [`This job is too long to print whole. These pages end with “${sheets.at(-1).title}”. The workbook has every step.`] : [];
  const partial = before ? partialNotes(plan, before) : [];
  const closing = closingLists(plan);
  if (closing.length || !sheets.length) sheets.push({ title: "The whole job", blocks: closing, steps: [] });
  const overview = [tag("p", {}, tag("b", {}, "The whole job. "), ...factList(plan.totals), plan.unchecked), ...[...partial, ...notes, ...plan.notes, ...cut].map(note)];
  sheets[0].blocks.unshift(...overview.map((line) => tag("div", { className: "overview" }, line)));
  return sheets;
}

const paper = tag("div", { id: "instructions" });

/**
 * From now on, printing the page gives the instructions of this presentation. `name` heads every page.
 * `extras` is asked at each print. It may give a `stamp` for every page, `notes` for the first, the `qr` code
 * of the crew's link, and an `earlier` presentation, to print only what differs from that.
 * Such a print leaves out of its pick lists the placements that `onBoard` counts for each container.
 */
export function offerPrint(presentation, name = presentation.name || "Load plan", extras = () => Object()) {
  let written;
  paper.remove();
  // Writing takes seconds for a large plan, so it waits until somebody prints.
  globalThis.onbeforeprint = () => {
    const wanted = extras();
    if (written === JSON.stringify(wanted)) return;
    written = JSON.stringify(wanted);
    document.body.append(paper);
    layOut(paper, name, sheetsOf(unpackPlan(presentation), wanted), wanted.stamp ?? presentation.stamp);
  };
}
