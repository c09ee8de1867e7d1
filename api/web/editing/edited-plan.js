// A plan as the editor holds it: its `cargo`, and its `holds`, each with a `kind` and `boxes`.
//
// A change makes a new plan, which shares with the old one the holds and boxes that stay as they are.
// Only what a review tells of a box is written onto it: its `step`, `isOnBoard` and `isMoved`.

import { falls } from "./room.js";

const FIGURES = 7;
const AXES = ["x", "y", "z"];
const MOST_STEPS_KEPT = 20;
// The kept steps are written again after each change, which must stay quick.
const MOST_BOXES_KEPT = 40_000;

function unpackHold({ id, items, boxes: figures, axes = [], pinned = [], on_board = 0 }, kinds) {
  const pins = new Set(pinned);
  const boxes = Array.from({ length: figures.length / FIGURES }, (_, index) => {
    const [item, x, y, z, dx, dy, dz] = figures.slice(FIGURES * index, FIGURES * (index + 1));
    return { item: items[item], x, y, z, dx, dy, dz, axis: AXES[axes[index]], isPinned: pins.has(index), isOnBoard: index < on_board };
  });
  return { kind: kinds.find((kind) => kind.id === id), boxes };
}

function packHold({ kind, boxes, same }) {
  if (same !== undefined) return { id: kind.id, same };
  const items = new Map([...new Set(boxes.map(({ item }) => item))].map((item, index) => [item, index]));
  return {
    id: kind.id, items: [...items.keys()],
    boxes: boxes.flatMap(({ item, x, y, z, dx, dy, dz }) => [items.get(item), x, y, z, dx, dy, dz]),
    ...(boxes.some(({ axis }) => axis) && { axes: boxes.map(({ axis }) => AXES.indexOf(axis)) }),
    pinned: boxes.flatMap(({ isPinned }, index) => (isPinned ? [index] : [])),
  };
}

/** The job's own plan. Each hold knows that it is the `same` as the job's container of that index. */
export const savedPlan = ({ containers, cargo, kinds }) =>
  ({ kinds, cargo, holds: containers.map((each, same) => ({ ...unpackHold(each, kinds), same })) });

/** A later plan, from the server or from `keptForm`. It shares with the `saved` one the holds that are alike. */
export function laterPlan({ containers, cargo }, saved) {
  const isAlike = (one, other) => JSON.stringify(packHold(one)) === JSON.stringify(packHold({ ...other, same: undefined }));
  const holds = containers.map((each, index) => {
    if (each.same !== undefined) return saved.holds[each.same];
    const [hold, earlier] = [unpackHold(each, saved.kinds), saved.holds[index]];
    return earlier && isAlike(hold, earlier) ? earlier : hold;
  });
  return { ...saved, holds, cargo: cargo ?? saved.cargo };
}

/** What the server takes as an EditedPlan. */
export const sentForm = ({ holds, cargo }, saved) => ({ containers: holds.map(packHold), pallets: cargo === saved.cargo ? null : cargo.built });

const keptPlan = ({ holds, cargo }, saved) => ({ containers: holds.map(packHold), cargo: cargo === saved.cargo ? null : cargo });

const ALL_EARLIER = { plan: null, shown: 0, isSeveral: true };

/** An editor's plan and its last steps, as JSON can hold them. A step's plan is null if it is the `saved` one. */
export function keptForm({ plan, past }, saved) {
  const steps = [];
  let room = MOST_BOXES_KEPT;
  for (const step of past.slice(-MOST_STEPS_KEPT).reverse()) {
    room -= step.plan.holds.reduce((sum, { same, boxes }) => sum + (same === undefined ? boxes.length : 0), 0);
    if (room < 0) break;
    steps.unshift({ ...step, plan: step.plan === saved ? null : keptPlan(step.plan, saved) });
  }
  return { ...keptPlan(plan, saved), past: steps.length < past.length && steps[0]?.plan !== null ? [ALL_EARLIER, ...steps] : steps };
}

/** The steps to undo of a `keptForm`. */
export const keptSteps = ({ past = [ALL_EARLIER] }, saved) => past.map((step) => ({ ...step, plan: step.plan ? laterPlan(step.plan, saved) : saved }));

export const withHold = (plan, kind) => ({ ...plan, holds: [...plan.holds, { kind, boxes: [] }] });

export const withBoxes = (plan, index, boxes) =>
  ({ ...plan, holds: plan.holds.map((hold, at) => (at === index ? { kind: hold.kind, boxes } : hold)) });

/**
 * Takes the `gone` out of a hold and adds the `put`, and lets fall what is then in the air.
 * Gives the next `plan`, the `put` where they have come to rest, and how many others `fell`.
 */
export function exchanged(plan, index, gone, put) {
  const [{ kind, boxes: before }, leaving] = [plan.holds[index], new Set(gone)];
  const boxes = [...before.filter((box) => !leaving.has(box)), ...put];
  const heights = falls(kind, boxes, gone, put);
  const after = boxes.map((box) => (heights.has(box) ? { ...box, z: heights.get(box) } : box));
  const fell = heights.size - put.filter((box) => heights.has(box)).length;
  return { plan: withBoxes(plan, index, after), put: after.slice(after.length - put.length), fell };
}

/** The pieces that are in no container, each with its `count`. */
export function waiting({ holds, cargo }) {
  const placed = new Map();
  for (const { boxes } of holds) for (const { item } of boxes) placed.set(item, (placed.get(item) ?? 0) + 1);
  return cargo.pieces.map((piece) => ({ piece, count: piece.stock - (placed.get(piece.id) ?? 0) })).filter(({ count }) => count > 0);
}

/** The kinds of which one more container may be added. */
export const kindsLeft = ({ holds, kinds }) =>
  kinds.filter((kind) => holds.filter((hold) => hold.kind === kind).length < (kind.quantity ?? Infinity));

/** An empty hold has no number, since a saved plan leaves it out. */
export function holdNames({ holds }) {
  let number = 0;
  return holds.map(({ kind, boxes }) => (boxes.length ? `Container ${++number} · ${kind.name}` : `Empty ${kind.name}`));
}
