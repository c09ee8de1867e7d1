// The colours of the 3D view and its legend.

import { tag } from "../lib/elements.js";

const HUES = ["#5b9bd5", "#f2a043", "#6dbb75", "#e2706b", "#a98bd0", "#edd35f",
  "#5fc4c0", "#f0a3c6", "#b08968", "#b5cf6b", "#a9c8ee", "#8f9bb3"];
export const STEEL = "#9aa5b1";
export const WOOD = "#b98a4e";
export const OBSTACLE = "#d9d9d9";
export const EARLIER = "#e4e7eb";
export const HATCHING = `repeating-linear-gradient(135deg, #4d4d4d 0 1.5px, ${OBSTACLE} 1.5px 4.5px)`;

const channelsOf = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

const mixed = (colour, grey, share) => `#${channelsOf(colour)
  .map((channel) => Math.round(channel + share * (grey - channel)).toString(16).padStart(2, "0")).join("")}`;

export const PALETTE = [...HUES, ...HUES.map((hue) => mixed(hue, 0, 0.35)), ...HUES.map((hue) => mixed(hue, 255, 0.5))];

/** Gives a function from a piece of this plan to its colour. It goes by the line's place in the request, so every plan has the same. */
export function pieceColours({ pieces }) {
  const colours = new Map([...pieces.keys()].map((id, index) => [id, PALETTE[index % PALETTE.length]]));
  return ({ id }) => colours.get(id);
}

export const placeColour = ({ kind }) => (kind === "gap" ? "#b000b0" : "#d50000");

/** Black or white, whichever contrasts more with `colour`. */
export function inkOn(colour) {
  const [red, green, blue] = channelsOf(colour).map((channel) => ((channel / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000000" : "#ffffff";
}

/** An opaque pixel of an ImageData, read as one little-endian integer. It is never 0. */
export function pixelOf(colour) {
  const [red, green, blue] = channelsOf(colour);
  return 0xff << 24 | blue << 16 | green << 8 | red;
}

/** A sample of `background` for a legend. With a `letter`, the background must be a plain colour. */
export function swatch(background, letter = "") {
  const sample = tag("i", { className: "pv-swatch" }, letter);
  Object.assign(sample.style, { background, color: letter && inkOn(background) });
  return sample;
}
