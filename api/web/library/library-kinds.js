// The three parts of the library: their words, their lists' columns, and their controls.

import { rulesInWords } from "../cargo/cargo-columns.js";
import { CONTAINERS, PALLETS } from "../equipment/equipment-kinds.js";
import { withPreset } from "../jobs/draft-request.js";
import { number, sizesOf } from "../lib/words.js";
import { articleControls, equipmentControls } from "./entry-controls.js";

const weightWords = (value, units) => (value === undefined ? "" : `${number(value, 4)} ${units.weight}`);

const sizeWords = (entry, units) => `${sizesOf(entry)} ${units.length}`;

const ARTICLES = {
  key: "items",
  title: "Articles",
  one: "article",
  addText: "Add an article",
  idLabel: "Article number",
  headers: ["Sizes", "Weight", "Rules"],
  cells: (entry) => [
    sizeWords(entry, entry.units),
    weightWords(entry.weight, entry.units),
    [entry.pieces_per_box && `${number(entry.pieces_per_box)} to a box`, rulesInWords(entry, entry.units, false)].filter(Boolean).join(", "),
  ],
  controls: articleControls,
};

const kindWords = ({ preset }, whole) => [
  preset,
  whole.rate && "groupage",
  whole.contour && "with slopes",
  Object.values(whole.out_of_gauge ?? {}).some(Boolean) && "takes cargo out of gauge",
  whole.cage && "cage",
].filter(Boolean).join(", ");

function equipment(kind, title, weightHeader) {
  const one = kind.label.toLowerCase();
  return {
    key: kind.key,
    title,
    one,
    addText: `Add a ${one}`,
    idLabel: "Name",
    headers: ["Sizes", weightHeader, "Kind"],
    cells(entry, { presets }) {
      const whole = withPreset(entry, kind, entry.units, presets);
      return [sizeWords(whole, entry.units), weightWords(whole["max_weight"], entry.units), kindWords(entry, whole)];
    },
    controls: (fields, { presets, vehicles }) => equipmentControls(fields, kind, presets, kind === CONTAINERS ? vehicles : undefined),
  };
}

export const KINDS = [ARTICLES, equipment(CONTAINERS, "Containers", "Payload"), equipment(PALLETS, "Pallets", "Max load")];

export const entryPath = (kind, id) => `/v1/library/${kind.key}/${encodeURIComponent(id)}`;
