// Turns a draft into what the API takes.

import { isFilled, itemOf, readLine } from "../cargo/cargo-columns.js";
import { CONTAINERS, PALLETS, presetOf } from "../equipment/equipment-kinds.js";
import { convertedFields } from "../lib/fields.js";
import { OPTION_FIELDS } from "./option-controls.js";

/** What its preset gives a line. Another body has no use for the preset's gauge. */
export function presetFigures(line, kind, units, preset) {
  const figures = convertedFields(preset, kind.fields, preset.units, units);
  if (line.body && line.body !== preset.body) delete figures.out_of_gauge;
  return figures;
}

/** One line of containers or pallets in `units`. `kind` is CONTAINERS or PALLETS. */
export function equipmentLine(line, kind, units, presets) {
  const fields = convertedFields(line, kind.fields, line.units, units);
  const preset = presetOf(line, presets);
  // A written door or gauge replaces the preset's whole, so its other sizes are written too.
  for (const part of ["door", "out_of_gauge"]) {
    if (fields[part] && preset?.[part]) fields[part] = { ...presetFigures(line, kind, units, preset)[part], ...fields[part] };
  }
  return { ...(preset && { preset: preset.name }), ...fields };
}

/** The same with its preset's figures filled in, as the server will see it. */
export function withPreset(line, kind, units, presets) {
  const preset = presetOf(line, presets);
  const figures = preset && presetFigures(line, kind, units, preset);
  return { ...figures, ...equipmentLine(line, kind, units, presets) };
}

function groupsInUse({ groups, items }) {
  const names = new Set(items.map(({ group }) => group));
  const used = Object.entries(groups).filter(([name]) => names.has(name));
  return used.length ? Object.fromEntries(used) : undefined;
}

export const optionsOf = (draft) => ({ ...draft.options, ...convertedFields(draft, OPTION_FIELDS, draft.units, draft.units).options });

export function requestOf(draft, presets) {
  const lines = (kind) => draft[kind.key].map((line) => equipmentLine(line, kind, draft.units, presets));
  return {
    name: draft.name,
    units: draft.units,
    containers: lines(CONTAINERS),
    pallets: lines(PALLETS),
    items: draft.items.filter(isFilled).map((line) => itemOf(readLine(line, draft.units))),
    groups: groupsInUse(draft),
    options: optionsOf(draft),
  };
}

/** The route to post to, and its body. */
export function submissionOf(draft, presets) {
  const request = requestOf(draft, presets);
  const { priority, name } = draft;
  if (!draft.instances?.length) return ["/v1/jobs", { ...request, priority }];
  const others = draft.instances.map(({ items, containers }) => ({
    ...request,
    items,
    ...(!draft.hasChosenContainers && { containers }),
  }));
  return ["/v1/batches", { name, priority, jobs: [request, ...others] }];
}
