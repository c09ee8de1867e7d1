// Questions a container's or a pallet's figures that were likely typed in another unit than the one chosen.

import { convertedFields } from "../lib/fields.js";
import { written } from "../lib/typed-text.js";
import { SIDES, convert } from "../lib/units.js";
import { number } from "../lib/words.js";

const METRIC = { length: "m", weight: "kg" };
const SMALLER_UNITS = { m: ["cm", "mm"], cm: ["mm"], ft: ["in"] };
const LARGER_UNIT = { g: "kg", kg: "t", oz: "lb", lb: "t" };
// A payload below both is next to nothing for its room.
const [LEAST_USUAL_KG, LEAST_USUAL_KG_PER_M3] = [100, 5];

/** Each slip has its `words`, and may have a `remedy` in words, with the `fields` that it would give the line. */
export function unitSlips(line, kind, preset) {
  const { units } = line;
  const typed = convertedFields(line, kind.fields, units, units);
  const metric = { ...(preset && convertedFields(preset, kind.fields, preset.units, METRIC)), ...convertedFields(line, kind.fields, units, METRIC) };
  const slips = [];
  const longest = Math.max(0, ...SIDES.map((side) => typed[side]).filter(Number.isFinite));
  const metresIn = (length) => convert(longest, "length", { length }, METRIC);
  if (metresIn(units.length) > kind.longestUsualMetres) {
    const unit = SMALLER_UNITS[units.length]?.find((each) => metresIn(each) <= kind.longestUsualMetres);
    slips.push({
      words: `A side of ${written(longest)} ${units.length}${units.length === "m" ? "" : ` is ${number(metresIn(units.length))} m. That`} is very long for a ${kind.label.toLowerCase()}.`,
      remedy: unit && `The sizes are in ${unit}`,
      fields: { units: { ...units, length: unit } },
    });
  }
  const least = Math.min(LEAST_USUAL_KG, LEAST_USUAL_KG_PER_M3 * metric.length * metric.width * metric.height);
  if (Number.isFinite(typed.max_weight) && metric.max_weight < least) {
    const unit = LARGER_UNIT[units.weight];
    slips.push({
      words: `It would carry only ${written(typed.max_weight)} ${units.weight}.`,
      remedy: unit && `Make it ${written(typed.max_weight)} ${unit}`,
      fields: unit && { max_weight: Number(convert(typed.max_weight, "weight", { weight: unit }, units).toFixed(3)) },
    });
  }
  return slips;
}
