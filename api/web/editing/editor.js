// What a person does to a plan: selecting, carrying, dropping, pinning and undoing. It draws nothing.

import { grouped } from "../../view/lib/elements.js";
import { count, number } from "../lib/words.js";
import { TAKES, around, bundleOf, neighbourOf, placedAt, single, tipped, turned } from "./bundles.js";
import { exchanged, holdNames, withBoxes, withHold } from "./edited-plan.js";
import { roomOf } from "./room.js";

const MOST_LINES_NAMED = 5;
const ON_BOARD = "That is on board already, so it cannot be moved. To release it, have it taken off, and lower what is on board on the job's page.";
const NO_ROOM = "There is no free room for it here. Drag it or use the arrow keys to where it should go, and Plan the rest will make room.";

export class Editor {
  /** The index of the hold that is shown. */
  shown = 0;
  /** Boxes of the shown hold, and the one of them that was pointed at. */
  selection = [];
  anchor = null;
  /** A key of TAKES. */
  take = "box";
  /** What is lifted: its `bundle`, its `spot` in the `room`, and the boxes that were `taken` `from` a hold. */
  carried = null;
  /** Words for what has just happened. */
  message = "";
  /** Steps, each with its `plan` and the hold `shown`. One `isSeveral` if it stands for all the edits that a reload lost. */
  past = [];
  future = [];

  /** `onChange` is called after anything has changed. */
  constructor(plan, onChange) {
    this.plan = plan;
    this.onChange = onChange;
  }

  get hold() {
    return this.plan.holds[this.shown];
  }

  /** What one piece of cargo is called. Work that a browser kept from an earlier release does not say. */
  get noun() {
    return this.plan.cargo.noun ?? "box";
  }

  get pieces() {
    return new Map(this.plan.cargo.pieces.map((piece) => [piece.id, piece]));
  }

  /** As in "pump", "pallet P1" or "6 boxes (4 × pump, 2 × hose)". */
  nameOf(boxes) {
    const { pieces, noun } = this;
    if (boxes.length === 1) return pieces.get(boxes[0].item).name;
    const pallets = boxes.filter(({ item }) => pieces.get(item).is_pallet).length;
    const amount = [pallets && count(pallets, "pallet"), pallets < boxes.length && count(boxes.length - pallets, noun, this.plan.cargo.nouns ?? "boxes")].filter(Boolean).join(" and ");
    const lines = [...grouped(boxes, ({ item }) => item)].map(([item, { length }]) => `${number(length)} × ${pieces.get(item).name}`);
    const more = lines.length > MOST_LINES_NAMED ? ` and ${count(lines.length - MOST_LINES_NAMED, "more line")}` : "";
    return `${amount} (${lines.slice(0, MOST_LINES_NAMED).join(", ")}${more})`;
  }

  tell(message) {
    this.message = message;
    this.onChange();
  }

  /** Makes `plan` the next step, which can be undone. */
  commit(plan, message, selection = []) {
    this.past.push({ plan: this.carried?.planBefore ?? this.plan, shown: this.carried?.from ?? this.shown });
    this.future = [];
    this.#enter(plan, this.shown, message, selection);
  }

  /** Takes up earlier work, with the steps that led to it. */
  resume(plan, past, message) {
    this.past = past;
    this.#enter(plan, this.shown, message);
  }

  #enter(plan, shown, message, selection = []) {
    Object.assign(this, { plan, selection, anchor: selection[0], carried: null, shown: Math.min(shown, plan.holds.length - 1) });
    this.tell(message);
  }

  #travel(from, to, message, messageForSeveral) {
    if (this.carried) return this.cancel();
    if (!from.length) return;
    const { plan, shown, isSeveral } = from.pop();
    to.push({ plan: this.plan, shown: this.shown, isSeveral });
    this.#enter(plan, shown, isSeveral ? messageForSeveral : message);
  }

  undo = () => this.#travel(this.past, this.future, "Undone.", "All earlier changes are undone at once: this is the saved plan. Redo brings them back.");
  redo = () => this.#travel(this.future, this.past, "Done again.", "The earlier changes are back.");

  show(index) {
    this.cancel();
    this.#enter(this.plan, index, "");
  }

  addHold(kind) {
    this.cancel();
    this.commit(withHold(this.plan, kind), "");
    this.#enter(this.plan, Infinity, "An empty container is left out when you save.");
  }

  /** Selects a box with those that go with it, or nothing. If it `adds`, they join the selection or leave it. */
  select(box, adds = false) {
    this.anchor = box;
    const taken = box && !box.isOnBoard ? TAKES[this.take](box, this.hold.boxes).filter(({ isOnBoard }) => !isOnBoard) : [];
    if (!adds) this.selection = taken;
    else if (this.selection.includes(box)) this.selection = this.selection.filter((each) => !taken.includes(each));
    else this.selection = [...new Set([...this.selection, ...taken])];
    this.tell(box?.isOnBoard ? ON_BOARD : "");
  }

  selectBeside(axis, sign) {
    const { boxes } = this.hold;
    const others = boxes.filter((box) => !this.selection.includes(box));
    this.select(this.anchor ? neighbourOf(this.anchor, others, axis, sign) ?? this.anchor : boxes.at(-1));
  }

  setTake(take) {
    this.cancel();
    this.take = take;
    this.select(this.anchor);
  }

  /** Lifts the selection, unless something is carried already. False if there is nothing to lift. */
  lift() {
    // A review may have told since that some are on board.
    const [{ hold }, selection] = [this, this.selection.filter(({ isOnBoard }) => !isOnBoard)];
    if (!this.carried && selection.length) {
      const lifted = new Set(selection);
      const room = roomOf(hold.kind, hold.boxes.filter((box) => !lifted.has(box)));
      this.carried = { taken: selection, from: this.shown, room, bundle: bundleOf(selection), spot: { ...around(selection), isFree: true } };
    }
    if (!this.carried) this.tell(this.anchor?.isOnBoard ? ON_BOARD : `Select a ${this.noun} first.`);
    return Boolean(this.carried);
  }

  /** Lifts a piece that is in no container. */
  liftWaiting({ id, turns }) {
    this.cancel();
    const [room, bundle] = [roomOf(this.hold.kind, this.hold.boxes), single(id, turns[0])];
    this.carried = { taken: [], from: null, room, bundle, spot: room.rest(bundle, { x: Infinity, y: 0, z: 0 }) };
    this.selection = [];
  }

  moveTo(spot, bundle = this.carried.bundle) {
    Object.assign(this.carried, { spot, bundle });
    this.tell("");
  }

  cancel() {
    if (!this.carried) return;
    const { from, taken, planBefore = this.plan } = this.carried;
    this.#enter(planBefore, from ?? this.shown, "Put back.", taken);
  }

  /** What is placed by hand is pinned, so that planning the rest leaves it there. */
  drop() {
    if (!this.carried) return;
    const { bundle, spot, taken, from } = this.carried;
    const boxes = placedAt(bundle, spot).map((box) => ({ ...box, isPinned: true }));
    const isAt = (box, index) => ["x", "y", "z", "dx", "dy", "dz", "axis"].every((figure) => box[figure] === taken[index][figure]);
    if (from === this.shown && boxes.every(isAt)) return this.cancel();
    const left = from === null || from === this.shown ? { plan: this.plan, fell: 0 } : exchanged(this.plan, from, taken, []);
    const { plan, put, fell } = exchanged(left.plan, this.shown, taken.filter(() => from === this.shown), boxes);
    const where = from === this.shown ? "" : ` in ${holdNames(plan)[this.shown]}`;
    this.commit(plan, `Placed${where} and pinned.${this.#fallWords(left.fell + fell)}`, put);
  }

  #fallWords = (fell) => (fell ? ` ${count(fell, "box", "boxes")} above came down.` : "");

  /** Drops what is carried into free room, turned if need be. If there is none, it stays in the hand. */
  stow() {
    const { room, bundle } = this.carried;
    const [{ item }, ...others] = bundle.boxes;
    const { pieces } = this;
    const turns = others.length ? [turned(bundle, pieces)] : pieces.get(item).turns.map((turn) => single(item, turn));
    const ways = [bundle, ...turns].filter((each) => each && room.fits(each, 0));
    for (const each of ways) {
      const spot = room.firstFree(each);
      if (!spot) continue;
      Object.assign(this.carried, { spot, bundle: each });
      return this.drop();
    }
    if (ways.length) this.moveTo(room.rest(ways[0], this.carried.spot), ways[0]);
    else this.cancel();
    this.tell(ways.length ? NO_ROOM : "That is too large for this container.");
  }

  /** Takes the selection to the hold of this `index`, or to a new one of this `kind`. */
  sendTo({ index = this.plan.holds.length, kind = null }) {
    if (index === this.carried?.from) return this.cancel();
    if (!this.lift()) return;
    const { carried } = this;
    carried.planBefore ??= this.plan;
    if (kind) this.plan = withHold(this.plan, kind);
    this.shown = index;
    carried.room = roomOf(this.hold.kind, this.hold.boxes);
    carried.spot = carried.room.rest(carried.bundle, { x: Infinity, y: 0, z: 0 });
    this.stow();
  }

  setAside() {
    if (!this.lift()) return;
    const { taken, from, planBefore = this.plan } = this.carried;
    if (from === null) return this.cancel();
    const { plan, fell } = exchanged(planBefore, from, taken, []);
    this.commit(plan, `Set aside: ${this.nameOf(taken)}.${this.#fallWords(fell)}`);
  }

  /** `change` gives the next spot and bundle of what is carried, or null. What was not carried is dropped again at once. */
  #adjust(change, refusal) {
    const wasCarried = this.carried;
    if (!this.lift()) return;
    const next = change(this.carried);
    if (next) this.moveTo(next.spot, next.bundle);
    if (!wasCarried) this.drop();
    if (!next) this.tell(refusal);
  }

  #reshape(shape, refusal) {
    this.#adjust(({ room, bundle: before, spot }) => {
      const bundle = shape(before, this.pieces);
      return bundle && { bundle, spot: room.nearby(bundle, spot, 0) };
    }, refusal);
  }

  turn = () => this.#reshape(turned, "This cargo may not be turned.");
  tip = () => this.#reshape(tipped, this.selection.length > 1 ? `Tip one ${this.noun} at a time.` : "This cargo has no other face to stand on.");

  /** To the next level up (1) or down (-1), even if other boxes are there. */
  climb(sign) {
    this.#adjust(({ room, bundle, spot: now }) => {
      const spot = room.column(bundle, now).filter(({ z }) => sign * (z - now.z) > 0).at(sign > 0 ? 0 : -1);
      return spot && { spot, bundle };
    }, sign > 0 ? "There is nothing higher to rest on." : "It is on the floor.");
  }

  nudge(axis, sign, isFine) {
    if (this.lift()) this.moveTo(this.carried.room.nudged(this.carried.bundle, this.carried.spot, axis, sign, isFine));
  }

  togglePin() {
    if (this.carried) return this.drop();
    if (!this.selection.length) return this.lift();
    const isPinned = !this.selection.every((box) => box.isPinned);
    const copies = new Map(this.selection.map((box) => [box, { ...box, isPinned }]));
    const plan = withBoxes(this.plan, this.shown, this.hold.boxes.map((box) => copies.get(box) ?? box));
    this.commit(plan, isPinned ? "Pinned: Plan the rest will leave it here." : "Unpinned: Plan the rest may move it.", [...copies.values()]);
  }
}
