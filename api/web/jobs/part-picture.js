// A 3D picture of some boxes of a load: those of a step, those to take off, or those that a change dropped.

import { tag } from "../../view/lib/elements.js";
import { wholeOf } from "../../view/lib/plan.js";
import { STEP_VIEW, VIEWS, aimed } from "../../view/scene/camera.js";
import { EARLIER, OBSTACLE, WOOD, pixelOf } from "../../view/scene/colours.js";
import { scene as newScene } from "../../view/scene/scene.js";
import { solidsOf } from "../../view/scene/solids.js";
import { tooltipOf } from "../../view/screen/captions.js";

/** The stretch of the hold in which these boxes lie. */
function around({ length, width, height }, boxes) {
  const from = Math.max(0, boxes.reduce((least, { x }) => Math.min(least, x), length) - width / 4);
  const to = Math.min(length, boxes.reduce((most, { x, dx }) => Math.max(most, x + dx), 0) + width / 4);
  return { x: from, y: 0, z: 0, dx: to - from, dy: width, dz: height };
}

export function partPicture() {
  let describe, camera;
  const scene = newScene({ describe: (thing) => describe(thing), onPick() {}, onTurn() {}, reset: () => scene.aim(camera) });

  /**
   * Shows the `chosen` parts of an unpacked load by `colourOf` their piece, with the `earlier` ones grey.
   * `labelOf` gives the text that a chosen part shares with others, and `places` are those to secure.
   */
  function show(plan, load, { chosen, earlier = [], places = [], colourOf, labelOf, isClose = true }) {
    const solids = solidsOf([...load.obstacles, ...earlier, ...chosen]);
    const [isChosen, labels] = [new Set(chosen), new Map()];
    const colour = (part) => {
      if (!isChosen.has(part)) return part.isObstacle ? OBSTACLE : EARLIER;
      return part.isDeck ? WOOD : colourOf(part.piece);
    };
    function lineOf(part) {
      if (!isChosen.has(part) || part.isDeck) return undefined;
      const [key, text] = labelOf(part);
      return labels.get(key) ?? labels.set(key, { text, isNeeded: true }).get(key);
    }
    describe = (thing) => tooltipOf(thing, load, plan).filter(Boolean).map((line) => tag("p", {}, line));
    camera = isClose && chosen.length && !load.deck ? aimed(STEP_VIEW, around(load, chosen)) : aimed(VIEWS["3D"], wholeOf(load));
    scene.aim(camera);
    scene.show({
      hold: { ...load, isOpen: Boolean(load.deck) }, solids, places, labelled: places, lineOf,
      colours: new Int32Array(solids.owners.map((part) => pixelOf(colour(part)))),
      figures: { boxes: earlier.length + chosen.length, chosen: chosen.length },
    });
  }

  return { element: tag("div", { className: "plan-view part-picture" }, scene.element), show };
}
