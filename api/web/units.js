// The units that a request may be in.

export const METRES = { mm: 0.001, cm: 0.01, dm: 0.1, m: 1, in: 0.0254, ft: 0.3048 };
export const GRAMS = { g: 1, kg: 1000, t: 1e6, lb: 453.59237, oz: 28.349523125 };

export const LENGTH_UNITS = Object.keys(METRES);
export const WEIGHT_UNITS = Object.keys(GRAMS);
