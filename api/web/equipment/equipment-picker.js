// The kinds of container, or of pallet, that a plan may use.

import { valueAt } from "../lib/fields.js";
import { rowList } from "../lib/row-list.js";
import { isPriced } from "./equipment-kinds.js";
import { equipmentRow } from "./equipment-row.js";

/** The units that suit a vehicle whose cargo is in these. */
export const unitsFor = ({ length, weight }) => ({ length, weight: { g: "kg", oz: "lb" }[weight] ?? weight });

/** Gives the cargo's units to the lines of one kind, but not where a figure was typed in another. */
export function followCargoUnits(draft, kind) {
  for (const line of draft[kind.key]) {
    for (const [measure, unit] of Object.entries(unitsFor(draft.units))) {
      const isTyped = kind.fields.some((field) => (field.kind ?? measure) === measure && valueAt(line, field.path) !== undefined);
      if (!isTyped) line.units[measure] = unit;
    }
  }
}

/** Keeps `draft[kind.key]` up to date. `kind` is CONTAINERS or PALLETS, and only containers have `vehicles`. */
export function equipmentPicker(draft, kind, presets, vehicles = undefined) {
  function unusedLine() {
    const names = [kind.usual, ...presets.filter(kind.offers).map(({ name }) => name)];
    const preset = names.find((name) => list.values().every((line) => line.preset !== name));
    return { preset, units: { ...(list.values().at(-1)?.units ?? unitsFor(draft.units)) } };
  }

  /** A request has a cost or a rate for every kind, or for none. */
  function requireCosts() {
    const hasCosts = list.values().some(isPriced);
    for (const row of list.rows()) {
      if (row.costControl()) row.costControl().required = hasCosts && !row.value().rate;
    }
  }

  const list = rowList({
    createRow: (line = unusedLine()) => equipmentRow(line, kind, presets, vehicles, true),
    addText: kind.addText,
    onChange: () => {
      draft[kind.key] = list.values();
    },
  });
  for (const line of draft[kind.key]) list.add(line);
  list.node.addEventListener("input", requireCosts);
  requireCosts();
  return list.node;
}
