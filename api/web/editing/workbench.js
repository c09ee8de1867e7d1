// Puts the editor's parts together, and has each change reviewed.

import { roadPanel } from "../../view/road/road-panel.js";
import { Problem } from "../lib/api.js";
import { element, fill } from "../lib/dom.js";
import { dragging } from "./dragging.js";
import { Editor } from "./editor.js";
import { captionOf, holdButtons, tray as newTray, verdictPanel } from "./panels.js";
import { picture as newPicture } from "./picture.js";
import { tools as newTools } from "./tools.js";

const FACTS = ["Boxes", "Pieces", "Fill", "Weight", "Floor metres"];
const BALANCE = ["Centre of gravity", "Axle loads"];

const figures = (pairs) => pairs.map(([label, words]) => element("span", {}, `${label} `, element("b", {}, words), " "));

/** `review` gets a plan, the index of the shown hold and a signal, and gives the verdict. `onPlan` is told of each new plan. */
export function workbench(first, { review, onPlan }) {
  const editor = new Editor(first, update);
  const targets = new WeakMap();
  const picture = newPicture(editor);
  const { scene } = picture;
  const [tools, holds, verdicts] = [newTools(editor, scene), holdButtons(editor, targets), verdictPanel(editor, scene)];
  const tray = newTray(editor, picture, targets, dragging(editor, picture, targets));
  const caption = element("p", { className: "caption", role: "status" });
  const [totals, facts, balance] = Array.from({ length: 3 }, () => element("p", { className: "figures" }));
  const road = roadPanel({ opened: ["Axle loads"] });
  const node = element("div", { className: "plan-view workbench" },
    element("div", { className: "pv-viewer" }, holds.node, element("div", { className: "tool-row" }, tools.takes, picture.views),
      element("div", { className: "tool-row" }, tools.deeds), scene.element, caption, balance, tools.hints, road.element),
    element("div", { className: "beside" }, verdicts.node, tray.node),
    element("div", { className: "pv-viewer legends" }, facts, picture.legends));
  node.addEventListener("keydown", tools.onKey, { capture: true });
  let plan, shown, verdict, asking;

  function take(answer) {
    if (answer.shown) {
      const [onBoard, moved] = [new Set(answer.shown.on_board), new Set(answer.shown.moved)];
      plan.holds[shown].boxes.forEach((box, at) => Object.assign(box, { step: answer.shown.steps[at], isOnBoard: onBoard.has(at), isMoved: moved.has(at) }));
    }
    verdict = answer;
    const known = answer.shown?.facts ?? {};
    const stated = (labels) => labels.filter((label) => known[label]).map((label) => [label, known[label]]);
    fill(totals, figures(Object.entries(answer.totals)));
    fill(balance, figures(stated(BALANCE)));
    road.show({ weighing: answer.shown?.weighing });
    fill(facts, figures([["This container", editor.hold.kind.size], ...stated(FACTS)]));
    holds.update(verdict);
    verdicts.update(verdict);
    update();
  }

  /** An answer that a later change has overtaken is not waited for. */
  async function check() {
    asking?.abort();
    const { signal } = asking = new AbortController();
    verdicts.update(verdict = undefined);
    try {
      const answer = await review(plan, shown, signal);
      if (!signal.aborted) take(answer);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem)) throw error;
      verdicts.showFailure(error.message, check);
    }
  }

  function update() {
    const isNewPlan = plan !== editor.plan;
    const isNew = isNewPlan || shown !== editor.shown;
    ({ plan, shown } = editor);
    if (isNew) check();
    picture.update(verdict);
    tools.update();
    fill(caption, captionOf(editor, picture.lengthWords));
    node.classList.toggle("carrying", Boolean(editor.carried));
    node.classList.toggle("selecting", editor.selection.length > 0);
    if (isNew) holds.update();
    if (isNewPlan) {
      tray.update();
      onPlan(plan);
    }
  }

  return { node, totals, editor, check, update, focus: () => scene.element.focus({ preventScroll: true }) };
}
