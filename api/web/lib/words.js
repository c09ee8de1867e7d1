// Figures and times as people read them.

import { volumeIn } from "./units.js";

let locale = "en";

/** For a page on which figures are typed, so that those that it shows are written the same way. */
export function useBrowserNotation() {
  locale = navigator.language;
}

export const number = (value, digits = 2) =>
  value.toLocaleString(locale, { maximumFractionDigits: digits, numberingSystem: "latn" });

export const percent = (share) => `${(100 * share).toFixed(1)}%`;

export const count = (amount, one, many = `${one}s`) =>
  `${number(amount)} ${amount === 1 ? one : many}`;

export const sizesOf = ({ length, width, diameter = undefined, height }) =>
  (diameter ? "Ø" : "") + (diameter ? [diameter, height] : [length, width, height]).map((size) => number(size, 4)).join(" × ");

/** `volume` is in the cube of the unit of length. */
export function volumeWords(volume, lengthUnit) {
  const { value, unit } = volumeIn(volume, lengthUnit);
  return `${number(value, value < 10 ? 3 : 1)} ${unit}`;
}

export const moment = (time) =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Of a name that the page adds words to, so that the whole stays within the API's limit. */
export const LONGEST_NAME = 1500;

export const nameOf = (kind, { name, id }) => name || `${kind} ${id.slice(0, 8)}`;

/** The boxes that stay behind but should have gone. Filler is only offered. */
export const shortfallOf = (summary) => (summary ? summary.items_left - (summary.filler_left ?? 0) : 0);

/** `kinds` is a job's `containers`, which an old job lacks. */
export function containerWords(total, kinds) {
  const named = Object.entries(kinds ?? {}).map(([id, amount]) => `${number(amount)} × ${id}`);
  return named.join(", ") || count(total, "container");
}

/** For a plan's summary or a batch's totals. */
export function outcome(summary, kinds) {
  const { containers, pallets, cost, utilisation, items_loaded } = summary;
  const shortfall = shortfallOf(summary);
  const isPalletsAlone = containers === 0 && items_loaded > 0;
  const parts = [
    !isPalletsAlone && containerWords(containers, kinds),
    pallets > 0 && count(pallets, "pallet"),
    // Containers without a cost count 1 each.
    cost !== containers && `cost ${number(cost)}`,
    utilisation !== undefined && `${percent(utilisation)} full${utilisation > 1 ? " with what is out of gauge" : ""}`,
    shortfall > 0 && `${count(shortfall, "box", "boxes")} left`,
  ];
  return parts.filter(Boolean).join(", ");
}

export const ALGORITHMS = { hibha: "HI-BHA", laff: "LAFF", blocks: "Block search" };
