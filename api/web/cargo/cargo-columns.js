// The columns of the cargo table: how each is typed, and what it takes.
//
// A line has the fields of a request's item. A cell keeps the text that was typed, unless that is plain digits.
// A cylinder is a line with a `diameter`, and has no `shape`, `length` or `width`.
// A line of the file that was read last also has its `row` there.

import { capitalised } from "../../view/lib/elements.js";
import { convertedFields } from "../lib/fields.js";
import { asTyped, meaningOf, readingOf, written } from "../lib/typed-text.js";
import { SIDES, UNITS } from "../lib/units.js";
import { number } from "../lib/words.js";

const TURNING = [
  ["any", "Any way"],
  ["upright", "This side up"],
  ["fixed", "No turning"],
  ["lying", "Cylinder, lying"],
  ...["length", "width", "length,width", "length,height", "width,height"].map((sides) =>
    [sides, `${sides.replace(",", " or ")} up`]),
];

const CYLINDER_TURNING = ["upright", "lying", "any"];
const ACROSS = ["length", "width"];

const PLAIN = { isRequired: false, isExtra: false, least: undefined, usual: undefined, choices: undefined };
const column = (key, label, kind, width, more = {}) => ({ key, label, kind, width, ...PLAIN, ...more });

/** `least` is the lowest value that it takes, and `usual` what an empty cell means. */
export const COLUMNS = [
  column("id", "Item", "text", 110),
  column("description", "Description", "text", 170),
  column("length", "Length", "length", 70, { isRequired: true }),
  column("width", "Width", "length", 70, { isRequired: true }),
  column("diameter", "Diameter", "length", 76),
  column("height", "Height", "length", 70, { isRequired: true }),
  column("quantity", "Boxes", "count", 64, { least: 1, usual: 1 }),
  column("weight", "Weight each", "weight", 86, { least: 0, usual: 0 }),
  column("rotation", "Turning", "choice", 128, { choices: TURNING, usual: "any" }),
  column("stackable", "Stackable", "flag", 86, { usual: true }),
  ...[
    column("max_load_on_top", "Max load on top", "weight", 96, { least: 0 }),
    column("max_stack", "Max stack", "count", 64, { least: 1 }),
    column("floor_only", "Floor only", "flag", 56, { usual: false }),
    column("loose", "Put on no pallet", "flag", 76, { usual: false }),
    column("stop", "Stop", "count", 56, { least: 1, usual: 1 }),
    column("priority", "Priority (higher first)", "count", 96, { usual: 0 }),
    column("filler", "Filler", "flag", 52, { usual: false }),
    column("stack_class", "Stack class (higher below)", "count", 104),
    column("group", "Group", "text", 120),
    column("forklift", "Forklift", "flag", 66, { usual: false }),
    column("hazard_class", "Hazard class", "text", 70),
    column("un_number", "UN number", "text", 86),
  ].map((each) => ({ ...each, isExtra: true })),
];

export const SIZE_KEYS = [...SIDES, "diameter"];

export const isCylinder = (line) => line.diameter !== undefined;

/** What the lines are counted in, one and many. */
export const nounsOf = (hasCylinders) => (hasCylinders ? ["piece", "pieces"] : ["box", "boxes"]);

export const labelOf = ({ key, label }, hasCylinders) => (key === "quantity" ? capitalised(nounsOf(hasCylinders)[1]) : label);

/** Whether a line must have this cell. */
export const needs = (line, { key, isRequired }) => isRequired && !(isCylinder(line) && ACROSS.includes(key));

/** A request's item, or an article, as a line. */
export function lineOf(item) {
  const isImplied = (key) => (key === "shape" ? ["box", "cylinder"].includes(item.shape) : ACROSS.includes(key) && item[key] === item.diameter);
  return Object.fromEntries(Object.entries(item).filter(([key]) => !isImplied(key)));
}

/** A line that was read, as a request's item. */
export const itemOf = (line) => (isCylinder(line) ? { ...line, shape: "cylinder" } : line);

/** The line with the sides of the cuboid around it. */
export const asCuboid = (line) => (isCylinder(line) ? { ...line, length: line.diameter, width: line.diameter } : line);

/** Of one box or cylinder, by its true shape. */
export const volumeOf = (line) => (isCylinder(line) ? Math.PI / 4 * line.diameter ** 2 : line.length * line.width) * line.height;

export const isFilled = (line) => Object.keys(line).some((key) => key !== "row");

export const withoutRow = ({ row: _row, ...cells }) => cells;

export const MEASURED = COLUMNS.filter(({ kind }) => kind in UNITS).map(({ key, kind }) => ({ path: key, kind }));

/** A box is never made smaller, lighter or stronger than it is. */
export const roundsUp = (path) => path !== "max_load_on_top";

export const convertedLine = (line, from, to) => ({ ...line, ...convertedFields(line, MEASURED, from, to, roundsUp) });

export function headerOf(column, units, hasCylinders = false) {
  const label = labelOf(column, hasCylinders);
  return column.kind in UNITS ? `${label} (${units[column.kind]})` : label;
}

/** What a line holds for a cell's text. */
export function entryOf(typed, { kind, choices }) {
  const text = typed.trim();
  if (kind === "text" || kind === "flag") return text || undefined;
  if (!choices) return asTyped(text);
  const [value = text] = choices.find((each) => each.some((word) => word.toLowerCase() === text.toLowerCase())) ?? [];
  return value.split(",").every((side) => SIDES.includes(side)) ? value.split(",") : value || undefined;
}

export function setCell(line, key, entry) {
  if (entry === undefined) delete line[key];
  else line[key] = entry;
}

const READ_COLUMNS = COLUMNS.filter(({ kind }) => kind !== "text");
const readAs = ({ key, kind }, units) => (kind === "flag" || kind === "choice" ? key : units[kind] ?? kind);

/** The columns in which a line has a text that the server must read. */
const typedColumns = (line) => READ_COLUMNS.filter(({ key, choices }) =>
  typeof line[key] === "string" && !choices?.some(([value]) => value === line[key]));

/** Those cells, each with its `column`, its `text` and the fields of its reading. */
export const typedCells = (line, units) =>
  typedColumns(line).map((column) => ({ column, text: line[column.key], ...readingOf(line[column.key], readAs(column, units)) }));

/** The line as it was read. A text without a meaning stays as it is. */
export function readLine(line, units) {
  const read = withoutRow(line);
  for (const column of typedColumns(line)) setCell(read, column.key, meaningOf(line[column.key], readAs(column, units)));
  return read;
}

/** The line with this decimal mark for its figures that read two ways, or for those that `isMeant`. */
export function withDecimalMark(line, units, mark, isMeant = (_cell) => true) {
  const cells = typedCells(line, units).filter((cell) => cell.choices && isMeant(cell));
  return { ...line, ...Object.fromEntries(cells.map(({ column, choices }) => [column.key, choices[mark]])) };
}

/** How a line's figures were read, where that is not just as they were typed. */
export const readingsInWords = (line, units) => typedCells(line, units)
  .filter(({ text, value, choices }) => typeof value === "number" && (choices || String(value) !== text.replace(",", ".")))
  .map(({ text, value }) => `${text} = ${written(Number(value.toFixed(4)))}`).join("; ");

/** A cylinder, and what a forklift sets down, stays upright, unless the line says otherwise. */
export const rotationOf = (line) => line.rotation ?? (line.forklift === true || isCylinder(line) ? "upright" : "any");

/** The value of the choice that a line's rotation stands for. */
export const choiceOf = (rotation) =>
  ({ height: "upright", "length,width,height": "any" })[String(rotation)] ?? String(rotation);

function shapeFault(line, key) {
  if (key === "diameter" && "shape" in line) return `or Length must be typed: the shape "${line.shape}" is neither box nor cylinder`;
  if (key === "rotation" && isCylinder(line)) return CYLINDER_TURNING.includes(rotationOf(line)) ? undefined : "of a cylinder must be This side up, Lying or Any way";
  if (key === "rotation") return line.rotation === "lying" ? "is for a cylinder, but the line has no diameter" : undefined;
  return isCylinder(line) && ACROSS.includes(key) && key in line && line[key] !== line.diameter
    ? "must be empty: a cylinder has a diameter, and a height along its axis" : undefined;
}

/** What is wrong with a cell of a line that was read, in words that follow its column's name. */
export function cellFault(line, column, units) {
  const { key, kind, least, choices } = column;
  const value = line[key];
  if (value === undefined) return needs(line, column) ? "is missing" : shapeFault(line, key);
  if (kind === "text" || choices?.some(([each]) => each === choiceOf(value))) return shapeFault(line, key);
  if (typeof value === "string") return readingOf(value, readAs(column, units)).fault;
  if (kind === "count" && !Number.isInteger(value)) return "must be a whole number";
  if (kind === "length" && value <= 0) return "must be more than 0";
  return value < least ? `must be at least ${least}` : shapeFault(line, key);
}

/** A line's rules in plain words. With `hasStops`, stop 1 is worth saying. */
export function rulesInWords(line, units, hasStops) {
  const [rotation, { max_load_on_top: bears, max_stack, stack_class }] = [rotationOf(line), line];
  return [
    isCylinder(line) && "cylinder",
    line.hazard_class && `hazard class ${line.hazard_class}`,
    line.un_number?.replace(/^(?=\d)/, "UN"),
    line.forklift && "by forklift",
    Array.isArray(rotation) ? `${rotation.join(" or ")} up` : rotation !== "any" && rotation,
    line.stackable === false && "nothing on top",
    bears !== undefined && `bears ${number(bears)} ${units.weight}`,
    max_stack !== undefined && `at most ${max_stack} high`,
    line.floor_only && "on the floor",
    line.loose && !line.forklift && "not on a pallet",
    hasStops && `stop ${line.stop ?? 1}`,
    line.priority && `priority ${line.priority}`,
    line.filler && "only fills spare room",
    stack_class !== undefined && `stack class ${stack_class}`,
    line.group !== undefined && `group ${line.group}`,
  ].filter(Boolean).join(", ");
}
