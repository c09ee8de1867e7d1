// What stands around the editor's picture: the containers, the cargo that is not loaded, the verdict and the caption.

import { joined } from "../../view/lib/elements.js";
import { swatch } from "../../view/scene/colours.js";
import { button, element, fill, hint, notice, refill } from "../lib/dom.js";
import { count, number } from "../lib/words.js";
import { around } from "./bundles.js";
import { holdNames, kindsLeft, waiting } from "./edited-plan.js";

const MOST_WAITING = 40;
const MOST_PROBLEMS = 20;
const MOST_DANGERS = 3;

/** A button for each container and for each kind that may be added. Cargo can be dropped on them. */
export function holdButtons(editor, targets) {
  const node = element("div", { className: "holds", role: "group", ariaLabel: "Containers" });

  function choice(text, onclick, target, properties) {
    const control = button(text, onclick, { className: "drop-target", ...properties });
    targets.set(control, () => editor.sendTo(target));
    return control;
  }

  function update(verdict) {
    const broken = new Set(verdict?.problems.map(({ container }) => container));
    refill(node,
      holdNames(editor.plan).map((name, index) => choice([name, broken.has(index) && element("b", { className: "reason bad" }, "breaks a rule")],
        () => editor.show(index), { index }, { id: `hold-${index}`, ariaPressed: String(index === editor.shown) })),
      kindsLeft(editor.plan).map((kind, at) => choice(`+ New ${kind.name}`, () => editor.addHold(kind), { kind }, { id: `new-hold-${at}` })));
  }

  return { node, update };
}

/** The cargo that is in no container. `startDrag` gets a press on a piece. */
export function tray(editor, { scene, colourOfItem }, targets, startDrag) {
  const list = element("div", { className: "waiting" });
  const search = element("input", { type: "search", ariaLabel: "Find cargo that is not loaded", placeholder: "Find", oninput: update });
  const node = element("section", { className: "card tray drop-target" }, element("h2", {}, "Not loaded"), search, list);
  targets.set(node, () => editor.setAside());

  function entry({ piece, count: amount }) {
    const words = [swatch(colourOfItem(piece.id) ?? "#ffffff", piece.letter), element("span", {}, `${number(amount)} × ${piece.name}`,
      element("small", {}, piece.turns.length ? joined(piece.size, piece.weight, piece.hazard) : "Needs a pallet: choose Plan the rest."))];
    const putIn = () => {
      scene.element.focus({ preventScroll: true });
      editor.liftWaiting(piece);
      editor.stow();
    };
    return button(words, putIn, { disabled: !piece.turns.length, onpointerdown: (event) => piece.turns.length && startDrag(event, piece) });
  }

  function update() {
    const all = waiting(editor.plan);
    search.hidden = all.length <= MOST_WAITING;
    const wanted = search.hidden ? "" : search.value.trim().toLowerCase();
    const found = all.filter(({ piece }) => `${piece.name} ${piece.description}`.toLowerCase().includes(wanted));
    fill(list, hint(all.length ? "Click to put one in, or drag it into the picture." : "Everything is loaded. Drag cargo here to set it aside."),
      found.slice(0, MOST_WAITING).map(entry), found.length > MOST_WAITING && hint(`and ${number(found.length - MOST_WAITING)} more`));
  }

  return { node, update };
}

/** Whether the plan is sound, and if not, what is wrong and how to mend it. */
export function verdictPanel(editor, scene) {
  const [headline, details] = [element("div", { role: "status" }), element("div", { className: "problems" })];
  const node = element("section", { className: "card verdict", ariaLabel: "Verdict" }, headline, details);

  function showProblem({ container, boxes }) {
    editor.show(container);
    const concerned = boxes.map((index) => editor.hold.boxes[index]);
    editor.select(concerned.find(({ isPinned }) => isPinned) ?? concerned[0]);
    scene.element.focus();
  }

  function update(verdict) {
    node.ariaBusy = String(!verdict);
    details.inert = !verdict;
    if (!verdict) return;
    const { problems, dangers } = verdict;
    const names = holdNames(editor.plan);
    fill(headline, problems.length ? notice("bad", `${count(problems.length, "problem")} to mend before saving`) : notice("good", "Every rule is kept."));
    fill(details,
      problems.slice(0, MOST_PROBLEMS).map((problem) => element("div", { className: "problem" }, element("b", {}, problem.words), " ", problem.remedy, " ",
        problem.container !== null && button(`Show in ${names[problem.container]}`, () => showProblem(problem), { className: "link" }))),
      problems.length > MOST_PROBLEMS && hint(`and ${number(problems.length - MOST_PROBLEMS)} more`),
      !problems.length && dangers.slice(0, MOST_DANGERS).map((words) => notice("wary", element("b", {}, "Allowed, but mind: "), words)));
  }

  function showFailure(words, retry) {
    node.ariaBusy = "false";
    fill(headline, notice("bad", `The plan could not be checked. ${words} `, button("Check again", retry, { className: "link" })));
    fill(details);
  }

  return { node, update, showFailure };
}

/** What is selected or carried, where it is, and what has just happened. */
export function captionOf(editor, lengthWords) {
  const { carried, selection, message } = editor;
  const place = ({ x, y, z }) => `${lengthWords(x)} from the front, ${lengthWords(Math.abs(y))} ${y < 0 ? "out past the left edge" : "from the left"}, ${lengthWords(z)} up`;
  const strong = (words) => element("b", {}, words);
  if (carried) {
    const state = carried.spot.isFree ? "" : "There is no room here. If you put it down, Plan the rest can move the others.";
    return [strong(`Moving ${editor.nameOf(carried.bundle.boxes)}`), `: ${place(carried.spot)}. ${message || state}`];
  }
  if (selection.length) return [strong(`Selected: ${editor.nameOf(selection)}`), `, ${place(around(selection))}. ${message}`];
  return message ? strong(message) : [strong(`Drag a ${editor.noun} to move it.`), " Drag the background to turn the view."];
}
