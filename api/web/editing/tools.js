// The editor's buttons and keys, which do the same things.

import { capitalised } from "../../view/lib/elements.js";
import { button, element, fill } from "../lib/dom.js";
import { holdNames, kindsLeft } from "./edited-plan.js";

const ARROWS = { ArrowLeft: ["right", -1], ArrowRight: ["right", 1], ArrowUp: ["down", -1], ArrowDown: ["down", 1] };
const LEVELS = { PageUp: 1, PageDown: -1 };

const keyCap = (name) => element("kbd", {}, name);

/** The axis of the floor, and the way along it, that an arrow means from where the camera stands. */
function directionOf(lens, [side, sign]) {
  const across = Number(Math.abs(lens.right[1]) > Math.abs(lens.right[0]));
  const axis = side === "right" ? across : 1 - across;
  return { axis: "xy"[axis], sign: sign * Math.sign(side === "right" ? lens.right[axis] : lens.eye[axis]) };
}

/** Which keys work just now, beyond those on the buttons. */
function keyHints({ carried, anchor, noun }) {
  if (carried) return [["Arrows", "move"], ["Shift+arrows", "move a little"], ["Enter", "put down"], ["Esc", "put back"]];
  if (anchor) return [["Arrows", "move"], ["Shift+arrows, PgUp, PgDn", "select a neighbour"], ["Ctrl+click", "select more"], ["Esc", "select nothing"]];
  return [["Enter", `select a ${noun}`], ["Arrows", "turn the view"], ["Shift+drag", "move the view"], ["Ctrl+wheel", "zoom"]];
}

export function tools(editor, scene) {
  const focus = () => scene.element.focus({ preventScroll: true });
  const dialog = element("dialog", { className: "move-to", ariaLabel: "Move to another container", onclose: focus });

  function askWhere() {
    if (!editor.carried && !editor.selection.length) return editor.lift();
    const choice = (text, target) => button(text, () => {
      dialog.close();
      editor.sendTo(target);
    });
    const choices = [...holdNames(editor.plan).map((name, index) => index !== editor.shown && choice(name, { index })),
      ...kindsLeft(editor.plan).map((kind) => choice(`New ${kind.name}`, { kind }))].filter(Boolean);
    if (!choices.length) return editor.tell("No other container is on offer.");
    fill(dialog, element("h2", {}, "Move to"), choices, button("Cancel", () => dialog.close()));
    dialog.showModal();
  }

  function tool(text, key, cap, act) {
    const label = element("span", {}, text);
    const control = button([label, element("kbd", { ariaHidden: "true" }, cap)], () => {
      focus();
      act();
    }, { ariaKeyShortcuts: key });
    return { key: key.toLowerCase(), act, label, control };
  }

  const takes = Object.entries({ box: "Box", stack: "Stack", step: "Step" })
    .map(([take, text], at) => ({ take, ...tool(text, String(at + 1), at + 1, () => editor.setTake(take)) }));
  const pin = tool("Pin", "P", "P", () => editor.togglePin());
  const deeds = [
    tool("Turn", "R", "R", editor.turn), tool("Tip", "T", "T", editor.tip),
    tool("Up", "PageUp", "PgUp", () => editor.climb(1)), tool("Down", "PageDown", "PgDn", () => editor.climb(-1)),
    pin, tool("Move to…", "M", "M", askWhere), tool("Set aside", "Delete", "Del", () => editor.setAside()),
  ];
  const hints = element("p", { className: "key-hints" });

  /** What a key does. Nothing, if it is left to the camera or the browser. */
  function meaningOf({ key, shiftKey, target }) {
    const { carried, anchor } = editor;
    if (ARROWS[key] && (carried || anchor)) {
      const { axis, sign } = directionOf(scene.lens(), ARROWS[key]);
      return shiftKey && !carried ? () => editor.selectBeside(axis, sign) : () => editor.nudge(axis, sign, shiftKey);
    }
    if (LEVELS[key] && shiftKey && !carried) return () => editor.selectBeside("z", LEVELS[key]);
    if ((key === "Enter" || key === " ") && target === scene.element) return carried ? () => editor.drop() : () => editor.select(anchor ?? editor.hold.boxes.at(-1));
    if (key === "Escape") return carried ? () => editor.cancel() : () => editor.select(null);
    return [...takes, ...deeds].find((each) => each.key === (key === "Backspace" ? "delete" : key.toLowerCase()))?.act;
  }

  /** Keys work from the buttons around the picture too. */
  function onKey(event) {
    const isOthers = event.ctrlKey || event.metaKey || event.altKey || event.target.matches("select, [type=search], dialog, dialog *");
    const act = !isOthers && meaningOf(event);
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    scene.point(null);
    focus();
    act();
  }

  function update() {
    const { selection, carried, take, plan } = editor;
    for (const each of takes) each.control.ariaPressed = String(each.take === take);
    takes[0].label.textContent = plan.cargo.pallets.length ? `Pallet or ${editor.noun}` : capitalised(editor.noun);
    // A button that is truly disabled could not say why.
    for (const { control } of deeds) control.ariaDisabled = String(!selection.length && !carried);
    pin.label.textContent = selection.length && selection.every(({ isPinned }) => isPinned) ? "Unpin" : "Pin";
    fill(hints, keyHints(editor).map(([keys, effect]) => element("span", {}, keyCap(keys), ` ${effect} `)));
  }

  const group = (ariaLabel, ...children) => element("div", { className: "tool-group", role: "group", ariaLabel }, children);
  return {
    update, hints, onKey,
    takes: group("What a click takes", element("span", {}, "Take a"), takes.map(({ control }) => control)),
    deeds: group("With the selection", deeds.map(({ control }) => control), dialog),
  };
}
