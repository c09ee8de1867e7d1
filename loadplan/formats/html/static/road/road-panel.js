// What a driver is shown of one container on screen: its axle loads and its floor plan.

import { folded, tag } from "../lib/elements.js";
import { axleChart } from "./axle-chart.js";
import { floorGuide, floorPlan } from "./floor-plan.js";

const LYING = { length: 1020, width: 280, isUpright: false };
const UPRIGHT = { length: 1400, width: 260, isUpright: true };
const NARROW = "(max-width: 760px)";

/** Each part stays open or shut as the user left it, from one load to the next. Those in `opened` start open. */
export function roadPanel({ opened = [], isUpright = matchMedia(NARROW).matches } = {}) {
  const element = tag("div", { className: "pv-road" });
  const parts = new Map();

  function part(title, ...children) {
    const open = parts.get(title)?.open ?? opened.includes(title);
    return parts.set(title, Object.assign(folded(title, ...children), { open })).get(title);
  }

  function show(load, plan) {
    element.replaceChildren(...[
      load.weighing && part("Axle loads", axleChart(load.weighing)),
      load.floor && part("Floor plan", floorPlan(load, plan, isUpright ? UPRIGHT : LYING), tag("p", {}, tag("small", {}, floorGuide(load)))),
    ].filter(Boolean));
  }

  return { element, show };
}
