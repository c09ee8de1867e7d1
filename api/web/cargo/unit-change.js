// Says what a change of the cargo's units did to the figures, and offers to convert them instead.

import { CONTAINERS, PALLETS, roundsUp } from "../equipment/equipment-kinds.js";
import { unitsFor } from "../equipment/equipment-picker.js";
import { button, element } from "../lib/dom.js";
import { convertedFields } from "../lib/fields.js";
import { allRead } from "../lib/typed-text.js";
import { UNITS, convert, otherUnits } from "../lib/units.js";
import { convertedLine, isFilled } from "./cargo-columns.js";

/** The draft has its new units already, and its figures were typed in the units `from`. */
export function offerConversion({ draft, change }, from) {
  const [units, forEquipment] = [{ ...draft.units }, unitsFor(draft.units)];
  const [earlier, later] = [otherUnits(from, units), otherUnits(units, from)];
  const inUnits = (kind) => draft[kind.key].map((line) => ({ ...line, ...convertedFields(line, kind.fields, line.units, forEquipment, roundsUp), units: { ...forEquipment } }));
  const converted = () => ({ items: draft.items.map((line) => convertedLine(line, from, units)), containers: inUnits(CONTAINERS), pallets: inUnits(PALLETS) });

  async function convertAll() {
    converted(); // It asks about the texts.
    await allRead();
    const scale = { ...draft.reading?.scale };
    for (const kind of Object.keys(UNITS)) if (from[kind] !== units[kind]) scale[kind] = convert(scale[kind] ?? 1, kind, from, units);
    change({ ...converted(), reading: draft.reading && { ...draft.reading, scale } }, `The figures were converted from ${earlier} to ${later}.`, { undoText: "Keep them as typed" });
  }

  function words() {
    const staying = new Set([...draft.containers, ...draft.pallets].map((line) => otherUnits(line.units, forEquipment)).filter(Boolean));
    return [
      draft.items.some(isFilled) && `The cargo's figures were not converted: they now mean ${later}.`,
      staying.size > 0 && `What was typed for containers and pallets stays in ${[...staying].join(", ")}.`,
    ].filter(Boolean).join(" ");
  }

  const told = element("span", {}, words());
  // A container's own units may be changed while this is shown.
  document.addEventListener("input", function retell() {
    if (!told.isConnected) document.removeEventListener("input", retell);
    else if (!words()) told.parentElement.remove();
    else if (told.textContent !== words()) told.textContent = words();
  });
  return earlier && words() && [told, " ", button(`Convert them from ${earlier}`, convertAll, { className: "link" })];
}
