// Labelled controls that read and write one field of a plain object.
//
// A field has a `path` such as "door.width", a `label`, and a `kind`: text, flag, count, number,
// length or weight. With `choices` it is a select. A flag may be `usual`. `properties` go onto its control.

import { button, element, fill, labelled, select } from "./dom.js";
import { allRead, alternatives, asTyped, meaningOf, reader, readingOf, written } from "./typed-text.js";
import { UNITS, convert, convertTyped } from "./units.js";

const FIGURES = ["count", "number", "length", "weight"];
const reviewers = new WeakMap();

export const valueAt = (object, path) => path.split(".").reduce((part, key) => part?.[key], object) ?? undefined;

/** An undefined value removes the key, and the objects that this leaves empty. */
export function setAt(object, path, value) {
  const [key, ...rest] = path.split(".");
  if (rest.length) {
    const part = object[key] ?? {};
    setAt(part, rest.join("."), value);
    value = Object.keys(part).length ? part : undefined;
  }
  if (value === undefined) delete object[key];
  else object[key] = value;
}

export const unitField = (kind, label) =>
  ({ path: `units.${kind}`, label, choices: UNITS[kind].map((unit) => [unit, unit]) });

function controlFor({ kind, choices, properties }) {
  if (choices) return select({ ...properties }, choices);
  if (kind === "flag") return element("input", { type: "checkbox", ...properties });
  if (kind === "text") return element("input", { maxLength: 200, ...properties });
  // It is typed as text, since an input of numbers drops a decimal comma without a word.
  const control = element("input", { inputMode: "decimal", autocomplete: "off", ...properties });
  if (typeof properties?.placeholder === "number") control.placeholder = written(properties.placeholder);
  return control;
}

function rangeFault(value, { min, max }, kind) {
  const least = min === "" ? Number(kind === "count") : Number(min);
  if (value < least) return `must be at least ${least}`;
  return max !== "" && value > Number(max) ? `must be at most ${max}` : undefined;
}

/** Says below a figure's control how its text was read, or asks, and marks a fault. */
function figureReviewer(object, { path, kind, label }, control, owner) {
  const note = element("p", { className: "reading", ariaLive: "polite" });

  function choose(value) {
    control.value = written(value);
    setAt(object, path, value);
    review();
    control.focus();
    control.parentNode.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function review() {
    const [entry, unit] = [valueAt(object, path), owner.units?.[kind]];
    const reading = typeof entry === "string" ? readingOf(entry, unit ?? kind) : { value: entry };
    const fault = reading.fault ?? rangeFault(reading.value, control, kind);
    const withUnit = (value) => [written(value), unit].filter(Boolean).join(" ");
    // In these fields, a separator of thousands that is the browser's own needs no remark.
    const isPlain = /^[-\d.,\s]*$/.test(written(entry)) && (reading.is_sure || alternatives(reading).every(([, other]) => other < reading.value));
    const told = fault ? `${reading.choices ? `${entry} ` : ""}${fault}` : `${entry} is read as ${withUnit(reading.value) || "empty"}`;
    const text = reading.isPending || (isPlain && !fault) ? "" : `${label} ${told}. `;
    control.setCustomValidity(fault ? `${label} ${told}.` : "");
    if (text === note.dataset.text) return;
    note.dataset.text = text;
    note.classList.toggle("bad", Boolean(fault));
    fill(note, text, alternatives(reading).map(([, value]) => button(`Read as ${withUnit(value)}`, () => choose(value), { className: "link" })));
    if (text) (control.closest("label") ?? control).after(note);
    else note.remove();
  }

  return review;
}

/**
 * The control's label, with the control as its `control`. Changes bubble as `input` events.
 * `owner` has the `units` of its figures.
 */
export function boundField(object, field, owner = object) {
  const control = controlFor(field);
  const [value, isFigure] = [valueAt(object, field.path), FIGURES.includes(field.kind)];
  control.dataset.path = field.path;
  if (control.type === "checkbox") control.checked = Boolean(value ?? field.usual);
  else if (value !== undefined) control.value = written(value);
  if (isFigure) reviewers.set(control, figureReviewer(object, field, control, owner));
  control.addEventListener("input", () => {
    const text = control.value.trim();
    if (control.type === "checkbox") setAt(object, field.path, control.checked === Boolean(field.usual) ? undefined : control.checked);
    else setAt(object, field.path, isFigure ? asTyped(text) : text || undefined);
    reviewers.get(control)?.();
  });
  return labelled(field.label, control);
}

/** Brings what is said of every figure on the page up to date. */
export const reviewFigures = () => document.querySelectorAll("input").forEach((control) => reviewers.get(control)?.());

reader.addEventListener("read", reviewFigures);

/** Waits for the texts to be read. If a control is then at fault, it leads there and gives false. */
export async function isValid(form) {
  reviewFigures();
  await allRead();
  return form.reportValidity();
}

/**
 * A copy with only these fields, as they were read, in other units. A field with `fields` of its own is a list.
 * With `roundsUp(path)`, which tells the safe side, the figures are shortened.
 */
export function convertedFields(object, fields, from, to, roundsUp = undefined) {
  const copy = Object(Array.isArray(object) ? [] : {});
  for (const { path, kind, fields: parts } of fields) {
    const entry = valueAt(object, path);
    const value = FIGURES.includes(kind) ? meaningOf(entry, from[kind] ?? kind) : entry;
    const converted = parts
      ? value?.map((each) => convertedFields(each, parts, from, to, roundsUp))
      : (roundsUp ? convertTyped : convert)(value, kind, from, to, roundsUp?.(path));
    if (converted !== undefined) setAt(copy, path, converted);
  }
  return copy;
}
