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

/** A volume in the cube of `unit`, as cubic metres or, for inches and feet, cubic feet. */
export function volumeIn(volume, unit) {
  const large = unit === "in" || unit === "ft" ? "ft" : "m";
  return { value: volume * (FACTORS.length[unit] / FACTORS.length[large]) ** 3, unit: `${large}³` };
}
