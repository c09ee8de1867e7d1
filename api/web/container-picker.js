// The kinds of container that a plan may use.

import { element, hint, labelled, select } from "./dom.js";
import { LENGTH_UNITS } from "./reading-controls.js";
import { rowList } from "./row-list.js";
import { number } from "./words.js";

const USUAL = "40hc";
const FROM_FILE = "";
const OWN_SIZES = "own";

function describe({ length, width, height, max_weight, units }) {
  const sizes = [length, width, height].map((size) => number(size)).join(" × ");
  return `${sizes} ${units.length} inside, up to ${number(max_weight)} ${units.weight}`;
}

function containerRow(presets) {
  const kind = select({ className: "container-kind" }, [
    ...presets.map(({ name, description }) => [name, description]),
    [OWN_SIZES, "Own sizes…"],
    [FROM_FILE, "As the file says"],
  ]);
  const sides = ["Length", "Width", "Height"];
  const sizes = sides.map(() => element("input", { type: "number", min: 0, step: "any" }));
  const unit = select({}, LENGTH_UNITS.map((name) => [name, name]));
  const fields = sides.map((side, index) => labelled(side, sizes[index]));
  const own = element("div", { className: "sizes" }, fields, labelled("Unit", unit));
  const figures = hint();

  kind.onchange = () => {
    const preset = presets.find(({ name }) => name === kind.value);
    Object.assign(figures, { textContent: preset ? describe(preset) : "", hidden: !preset });
    own.hidden = kind.value !== OWN_SIZES;
    for (const size of sizes) Object.assign(size, { required: true, disabled: own.hidden });
  };
  kind.value = USUAL;
  unit.value = "cm";
  kind.onchange();
  return {
    controls: [labelled("Container", kind), own, figures],
    value: () => (own.hidden ? kind.value : sizes.map((size) => size.value).join("x") + unit.value),
  };
}

export function containerPicker(presets, onRemove) {
  const createRow = () => containerRow(presets);
  const list = rowList({ createRow, addText: "Add another kind", onRemove });
  list.add();
  let isChosen = false;
  list.node.addEventListener("change", () => (isChosen = true));

  /** Until the user chooses, a file that names its own containers keeps them. True on a change. */
  function suit(namesContainers) {
    const kinds = list.node.querySelectorAll(".container-kind");
    const suited = namesContainers ? FROM_FILE : USUAL;
    if (isChosen || kinds.length !== 1 || kinds[0].value === suited) return false;
    kinds[0].value = suited;
    kinds[0].onchange();
    return true;
  }
  return { ...list, suit };
}
