// The sides of a box, and the units that a request may be in.

export const SIDES = ["length", "width", "height"];
const METRES = { mm: 0.001, cm: 0.01, dm: 0.1, m: 1, in: 0.0254, ft: 0.3048 };
const KILOGRAMS = { g: 0.001, kg: 1, t: 1000, lb: 0.45359237, oz: 0.028349523125 };
const FACTORS = { length: METRES, weight: KILOGRAMS };

/** By what they measure. */
export const UNITS = { length: Object.keys(METRES), weight: Object.keys(KILOGRAMS) };

/** `kind` is "length" or "weight", and `from` and `to` have a unit for each. Other kinds stay as they are. */
export function convert(value, kind, from, to) {
  if (typeof value !== "number" || !(kind in FACTORS) || from[kind] === to[kind]) return value;
  // Twelve digits, or 4.2 m would be 420.00000000000006 cm.
  return Number((value * FACTORS[kind][from[kind]] / FACTORS[kind][to[kind]]).toPrecision(12));
}

/** A volume in the cube of `unit`, as cubic metres or, for inches and feet, cubic feet. */
export function volumeIn(volume, unit) {
  const large = unit === "in" || unit === "ft" ? "ft" : "m";
  return { value: volume * (METRES[unit] / METRES[large]) ** 3, unit: `${large}³` };
}
