// The sides of a box, and the units that a request may be in.

import { get } from "./api.js";

export const SIDES = ["length", "width", "height"];
const FACTORS = await get("/v1/form/units");

/** By what they measure. */
export const UNITS = { length: Object.keys(FACTORS.length), weight: Object.keys(FACTORS.weight) };

/** Those of `units` that are not in `others`, in words. */
export const otherUnits = (units, others) => Object.keys(UNITS).map((kind) => units[kind]).filter((unit) => !Object.values(others).includes(unit)).join(" and ");

/** `kind` is "length" or "weight", and `from` and `to` have a unit for each. Other kinds stay as they are. */
export function convert(value, kind, from, to) {
  if (typeof value !== "number" || !(kind in FACTORS) || from[kind] === to[kind]) return value;
  // Twelve digits, or 4.2 m would be 420.00000000000006 cm.
  return Number((value * FACTORS[kind][from[kind]] / FACTORS[kind][to[kind]]).toPrecision(12));
}

/** Five digits of a weight. A length keeps the decimals that a plan has, so no room is lost. */
export function shortened(value, kind, isUp) {
  const scale = 10 ** (kind === "length" ? 4 : Math.max(0, 4 - Math.floor(Math.log10(Math.abs(value) || 1))));
  return (isUp ? Math.ceil : Math.floor)(Number((value * scale).toPrecision(11))) / scale;
}

/** What each shortened figure was typed as, so that converting it back gives that again. */
const origins = new Map();

/** Like `convert`, for a figure that goes back into its control. */
export function convertTyped(value, kind, from, to, isUp) {
  if (convert(value, kind, from, to) === value) return value;
  const [typed, unit] = origins.get(`${value} ${from[kind]} ${isUp}`) ?? [value, from[kind]];
  const result = unit === to[kind] ? typed : shortened(convert(typed, kind, { [kind]: unit }, to), kind, isUp);
  origins.set(`${result} ${to[kind]} ${isUp}`, [typed, unit]);
  return result;
}

/** A volume in the cube of `unit`, as cubic metres or, for inches and feet, cubic feet. */
export function volumeIn(volume, unit) {
  const large = unit === "in" || unit === "ft" ? "ft" : "m";
  return { value: volume * (FACTORS.length[unit] / FACTORS.length[large]) ** 3, unit: `${large}³` };
}
