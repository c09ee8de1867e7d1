// What the form holds. It is kept for the tab, so that it survives Back and a reload.
//
// A draft has the fields of a request, but may be unfinished, and its figures may be texts as they were
// typed. Its containers and pallets have `units` of their own. `instances` are the further requests of a file that holds several.

import { CONTAINERS, PALLETS, presetOf } from "../equipment/equipment-kinds.js";
import { ROOT } from "../lib/address.js";
import { convertedFields } from "../lib/fields.js";
import { SIDES } from "../lib/units.js";

const KEY = `loadplan-draft${ROOT}`;

const ROUNDING = 0.00021; // The server rounds the ends of what a preset gives to four decimals.
const METRIC = { length: "cm", weight: "kg" };

export const emptyDraft = () => ({
  units: { ...METRIC },
  items: [],
  groups: {},
  containers: [{ preset: "40hc", units: { ...METRIC } }],
  pallets: [],
  options: {},
});

export function isAlike(one, other) {
  if (typeof one !== "object" || typeof other !== "object") return one === other || Math.abs((one ?? 0) - (other ?? 0)) < ROUNDING;
  return Object.keys({ ...one, ...other }).every((key) => isAlike(one[key], other[key]));
}

/**
 * A request's "containers" or "pallets", as lines of a draft. What a preset gave is left to it again,
 * or it would pass for typed, and stay when the unit or the preset is changed.
 */
export function equipmentOf(request, key, presets) {
  const { fields } = key === CONTAINERS.key ? CONTAINERS : PALLETS;
  return (request[key] ?? []).map(({ id, ...line }) => {
    const preset = presetOf(line, presets);
    for (const [name, given] of Object.entries(preset ? convertedFields(preset, fields, preset.units, request.units) : {})) {
      const hasOwnSizes = SIDES.some((side) => side in line);
      if (isAlike(line[name], given) && !(name === "obstacles" && hasOwnSizes)) delete line[name];
    }
    return { ...line, ...(id !== line.preset && { id }), units: { ...request.units } };
  });
}

export function draftOf(request, presets) {
  const { name, units, items, groups = {}, options } = request;
  return { name, units, items, groups, options, containers: equipmentOf(request, "containers", presets), pallets: equipmentOf(request, "pallets", presets) };
}

export function savedDraft() {
  try {
    return { ...emptyDraft(), ...JSON.parse(sessionStorage.getItem(KEY)) };
  } catch {
    return emptyDraft();
  }
}

/** False if the browser has no room for it. */
export function saveDraft(draft) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(draft));
    return true;
  } catch {
    sessionStorage.removeItem(KEY); // An older draft would pass for this one.
    return false;
  }
}
