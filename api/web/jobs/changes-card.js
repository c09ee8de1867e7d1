// What a revision changed, in words, with a picture of where the dropped boxes stood.

import { pieceColours } from "../../view/scene/colours.js";
import { unpackLoad, unpackPlan } from "../../view/lib/plan.js";
import { address } from "../lib/address.js";
import { get } from "../lib/api.js";
import { actions, card, element, fill, hint, labelled, select } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";
import { changeWords } from "./loading-words.js";
import { partPicture } from "./part-picture.js";

const placeOf = ({ piece, x, y, z, dx, dy, dz }) => JSON.stringify([piece.id, x, y, z, dx, dy, dz]);

/** Each container of the earlier plan that lost boxes, with those that are no longer where they were. */
function lossesOf(changes, earlier, plan) {
  const successors = new Map(changes.containers.map((each, index) => [each.was, { ...each, load: plan.containers[index] }]));
  return earlier.containers.flatMap((packed, index) => {
    const next = successors.get(index + 1);
    if (next && !next.changed) return [];
    const kept = new Set(next ? unpackLoad(next.load, plan).placements.map(placeOf) : []);
    const load = unpackLoad(packed, earlier);
    const chosen = load.placements.filter((placed) => !kept.has(placeOf(placed)));
    return chosen.length ? [{ number: index + 1, load, chosen }] : [];
  });
}

function lossPicture(changes, earlier, plan) {
  const losses = lossesOf(changes, earlier, plan);
  if (!losses.length) return hint("No box has left a place in a container.");
  const picture = partPicture();
  const has = (counts, { id }) => Object.hasOwn(counts, id);
  const fateOf = (piece) => [has(changes.dropped, piece) && "dropped", has(changes.moved, piece) && "moved"].filter(Boolean).join(" or ");
  const labelOf = ({ piece }) => [piece, [piece.name, fateOf(piece)].filter(Boolean).join(": ")];
  const show = () => {
    const { load, chosen } = losses[choice.value];
    picture.show(earlier, load, { chosen, colourOf: pieceColours(earlier), labelOf, isClose: false });
  };
  const choice = select({ onchange: show }, losses.map(({ number }, index) => [index, `Container ${number}`]));
  choice.selectedIndex = Math.max(0, losses.findIndex(({ chosen }) => chosen.some(({ piece }) => has(changes.dropped, piece))));
  show();
  return [hint("The plan before, with only the boxes that were dropped or moved."),
    losses.length > 1 && element("div", { className: "toolbar" }, labelled("In the plan before", choice)), picture.element];
}

/** `printChanged` gets the earlier presentation. Without it, and where there was no earlier plan, that is not offered. */
export function changesCard(changes, presentation, printChanged) {
  const readEarlier = () => get(`/v1/jobs/${changes.replaces}/presentation`);
  const picture = element("div");
  const hasLosses = Object.keys({ ...changes.dropped, ...changes.moved }).length > 0;
  const showLosses = async () => fill(picture, lossPicture(changes, unpackPlan(await readEarlier()), unpackPlan(presentation)));
  const node = card(
    "What changed",
    element("ul", {}, changeWords(changes).map((words) => element("li", {}, words))),
    hint("Compared with ", element("a", { href: address(`/jobs/${changes.replaces}`) }, "the plan before"), ". The plan below marks the added and the moved boxes."),
    actions(
      printChanged && actionButton("Print only what changed", async () => printChanged(await readEarlier())),
      hasLosses && actionButton("Show where dropped and moved boxes stood", showLosses),
    ),
    picture,
  );
  return Object.assign(node, { id: "changes" });
}
