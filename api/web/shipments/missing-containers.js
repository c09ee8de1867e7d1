// Says which of a file's containers the library lacks, and lets the user add them there and then.

import { CONTAINERS } from "../equipment/equipment-kinds.js";
import { unitsFor } from "../equipment/equipment-picker.js";
import { equipmentRow } from "../equipment/equipment-row.js";
import { button, element, fill, notice } from "../lib/dom.js";
import { count } from "../lib/words.js";

const MOST_LISTED = 10;
const UNKNOWN = /got ("(?:[^"\\]|\\.)*"), which the library does not have/;

export const isOfMissingContainer = ({ message, option }) => !option && UNKNOWN.test(message);

/** `page` is as in new-plan-page.js. */
function adder(name, { draft, presets, vehicles }) {
  const node = element("div");
  const line = { id: name, units: unitsFor(draft.units) };

  /** It must have the file's name for it, also after a preset is chosen. */
  function keepName() {
    line.id = name;
    Object.assign(node.querySelector("[data-path=id]"), { value: name, readOnly: true });
  }

  node.addEventListener("input", keepName, true);
  node.append(button(`Add ${name} to the library`, () => {
    fill(node, element("div", { className: "row new-container" }, equipmentRow(line, CONTAINERS, presets, vehicles, true).controls));
    keepName();
    node.querySelector("[data-path=length]").focus();
  }));
  return node;
}

/** Gives a function that draws the notices for these faults. What is typed for a name outlasts the next drawing. */
export function missingContainers(page) {
  const adders = new Map();
  return (faults) => {
    const byName = [...Map.groupBy(faults, ({ message }) => JSON.parse(message.match(UNKNOWN)[1]))];
    return [
      byName.slice(0, MOST_LISTED).map(([name, own]) => [
        notice("bad", `${name} is neither a preset nor in the library. It is first named at ${own[0].field}. `,
          "Add it to the library, mend the file, or choose no truck column."),
        adders.get(name) ?? adders.set(name, adder(name, page)).get(name),
      ]),
      byName.length > MOST_LISTED && notice("bad", `And ${count(byName.length - MOST_LISTED, "more name")}. Is that the right column?`),
    ];
  };
}
