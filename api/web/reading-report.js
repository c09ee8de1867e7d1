// Shows how a file was read, or why it could not be.

import { actions, button, element, hint, notice, table } from "./dom.js";
import { LABELS, fieldWords } from "./reading-controls.js";
import { count, number } from "./words.js";

const MOST_ROWS = 200;
const FIRST_LINES = 5;
const METRES = { mm: 0.001, cm: 0.01, dm: 0.1, m: 1, in: 0.0254, ft: 0.3048 };
const FLAG = /--(length-unit|weight-unit|decimal|sheet|column)(?: (\w+)=(?:HEADER)?)?/g;

const labelOf = (flag) => LABELS[flag.replace("-", "_")];

/** The API names flags of the command line, which are controls here. */
const inPageWords = (text) =>
  text
    .replace(/^--container/, "Container")
    .replace(FLAG, (_, flag, field) => `“${labelOf(flag)}”${field ? ` (${fieldWords(field)})` : ""}`);

function remedies(text, reveal) {
  const flags = new Map([...text.matchAll(FLAG)].map(([, flag, field]) => [flag, field]));
  return [...flags].map(([flag, field]) =>
    button(labelOf(flag), () => reveal(flag.replace("-", "_"), field)));
}

const advice = (place, message, reveal) =>
  [inPageWords(message), actions(remedies(`${place} ${message}`, reveal))];

const cappedTable = (headers, entries, cells) => [
  table(headers, entries.slice(0, MOST_ROWS).map(cells)),
  entries.length > MOST_ROWS && hint(`And ${number(entries.length - MOST_ROWS)} more.`),
];

const folded = (title, ...content) =>
  element("details", {}, element("summary", {}, title), content);

export function faultReport({ message, faults }, reveal) {
  if (!faults.length) return notice("bad", message);
  const cells = ({ field, message }) => [inPageWords(field), advice(field, message, reveal)];
  return [
    notice("bad", `${count(faults.length, "fault")} to settle before this can be planned.`),
    cappedTable(["Where", "What is wrong"], faults, cells),
  ];
}

function firstLines(items, units) {
  const rows = items.slice(0, FIRST_LINES).map((item) => [
    item.id,
    number(item.quantity ?? 1),
    [item.length, item.width, item.height].map((size) => number(size, 4)).join(" × "),
    number(item.weight ?? 0, 4),
  ]);
  return [
    table(["Item", "Boxes", `Size (${units.length})`, `Each (${units.weight})`], rows),
    items.length > FIRST_LINES && hint(`And ${count(items.length - FIRST_LINES, "more line")}.`),
  ];
}

export function readingReport({ requests, reading }, reveal) {
  const { units, columns = [], ignored_columns = [], skipped_rows = [], warnings = [] } = reading;
  const totals = [
    `${count(reading.boxes, "box", "boxes")} on ${count(reading.lines, "line")}`,
    `${number(reading.volume * METRES[units.length] ** 3, 3)} m³`,
    `${number(reading.weight)} ${units.weight}`,
  ];
  const source = [reading.format.toUpperCase(), reading.encoding, reading.sheet];
  const columnCells = ({ header, field, unit }) => [header, fieldWords(field), unit];
  return [
    notice("good", totals.join(" · ")),
    warnings.slice(0, MOST_ROWS).map(({ message }) => notice("wary", advice("", message, reveal))),
    hint(`Read as ${source.filter(Boolean).join(", ")}.`),
    requests.length > 1 && hint(`It makes a batch of ${count(requests.length, "job")}. The first:`),
    firstLines(requests[0].items, units),
    ignored_columns.length > 0 && hint(`Columns ignored: ${ignored_columns.join(", ")}.`),
    columns.length > 0 && folded(
      `${count(columns.length, "column")} used`,
      table(["Header", "Read as", "Unit"], columns.map(columnCells)),
    ),
    skipped_rows.length > 0 && folded(
      `${count(skipped_rows.length, "row")} skipped`,
      cappedTable(["Row", "Why"], skipped_rows, ({ row, reason }) => [row, reason]),
    ),
  ];
}
