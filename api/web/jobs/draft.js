// What the form holds. It is kept for the tab, so that it survives Back and a reload.
//
// A draft has the fields of a request, but may be unfinished, and its figures may be texts as they were
// typed. Its containers and pallets have `units` of their own. `instances` are the further requests of a file that holds several.
// While it `isInJob`, a job has all that it holds, so nothing is lost with it.

import { lineOf } from "../cargo/cargo-columns.js";
import { CONTAINERS, PALLETS, presetOf } from "../equipment/equipment-kinds.js";
import { ROOT } from "../lib/address.js";
import { convertedFields } from "../lib/fields.js";
import { SIDES } from "../lib/units.js";

const KEY = `loadplan-draft${ROOT}`;
const ASIDE_KEY = `loadplan-drafts-aside${ROOT}`;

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
      // The preset would now give others.
      const isOutdated = name === "obstacles" ? SIDES.some((side) => side in line) : name === "out_of_gauge" && "body" in line;
      if (isAlike(line[name], given) && !isOutdated) delete line[name];
    }
    return { ...line, ...(id !== line.preset && { id }), units: { ...request.units } };
  });
}

export function draftOf(request, presets) {
  const { name, units, items, groups = {}, options } = request;
  return { name, units, items: items.map(lineOf), groups, options, containers: equipmentOf(request, "containers", presets), pallets: equipmentOf(request, "pallets", presets) };
}

/** What this page last saved. */
let saved;
/** This page's draft is forgotten or out of date, and must not be saved as the page is left. */
let isStale = false;

function stored(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

function store(key, value) {
  if (isStale) return true;
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    sessionStorage.removeItem(key); // An older draft would pass for this one.
    return false;
  }
}

export const savedDraft = () => ({ ...emptyDraft(), ...stored(KEY) });

/** The drafts that have made way for another, oldest first. */
export const draftsAside = () => stored(ASIDE_KEY) ?? [];

/** False if the browser has no room for it. Those `aside` go first, since they are out of sight. */
export function saveDraft(draft, aside = undefined) {
  if (aside && !isStale) sessionStorage.removeItem(KEY);
  const fits = [!aside || store(ASIDE_KEY, aside), store(KEY, draft)].every(Boolean);
  saved = sessionStorage.getItem(KEY);
  return fits;
}

/** Leaves no draft for the tab's next user. The page must be loaded again after it. */
export function forgetDraft() {
  isStale = true;
  for (const key of [KEY, ASIDE_KEY]) sessionStorage.removeItem(key);
}

// Back may bring a form out of the browser's cache, after a later page has changed the draft or forgotten it.
addEventListener("pageshow", ({ persisted }) => {
  if (!persisted || saved === undefined || saved === sessionStorage.getItem(KEY)) return;
  isStale = true;
  location.reload();
});
