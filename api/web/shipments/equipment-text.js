// Writes the form's containers and pallets as an upload takes them, such as `40hc,quantity=2`.

import { asEntry, isSaved, rememberedAs } from "../equipment/own-equipment.js";
import { Problem } from "../lib/api.js";
import { valueAt } from "../lib/fields.js";
import { SIDES } from "../lib/units.js";

/** An upload has no setting for these, and takes them only from the library. */
const ONLY_SAVED = /^(door|axles|max_offset|contour|obstacles|vehicle\.(axles|kingpin))/;

function lineText(line, kind, position) {
  const [entry, remembered] = [asEntry(kind, line), rememberedAs(kind, line)];
  const saved = remembered && isSaved(kind, remembered) ? remembered : undefined;
  const hasOwnSizes = !saved && !entry.preset;
  const start = saved?.id ?? entry.preset ?? `${SIDES.map((side) => entry[side]).join("x")}${entry.units.length}`;
  const inStart = [...(hasOwnSizes ? SIDES : []), ...(valueAt(entry, "vehicle.preset") ? ["vehicle.axles", "vehicle.kingpin"] : [])];
  const isSaid = (path) => inStart.includes(path) || valueAt(saved, path.startsWith("vehicle.") ? "vehicle" : path) !== undefined;
  const given = kind.fields.filter(({ path }) => valueAt(entry, path) !== undefined && !isSaid(path));
  const unsaved = given.find(({ path }) => ONLY_SAVED.test(path));
  if (unsaved) {
    throw new Problem(422, `${kind.label} ${position + 1} has “${unsaved.label}”, which a file of several shipments can take only from the library. Press “Save in the library” below it.`);
  }
  const setting = ({ path, kind: measure }) => {
    const value = valueAt(entry, path);
    const text = path === "id" ? `"${value.replaceAll('"', '""')}"` : `${value}${entry.units[measure] ?? ""}`;
    return `${path.replace(/\.preset$|^rate\.|^vehicle\.(?=max)/, "").replace(".", "_")}=${text}`;
  };
  return [start, ...given.map(setting)].join(",");
}

/** `kind` is CONTAINERS or PALLETS. Throws a Problem for a line that an upload cannot state. */
export const equipmentTexts = (draft, kind) => draft[kind.key].map((line, position) => lineText(line, kind, position));
