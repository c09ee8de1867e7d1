// Shows how a file was read, or why it could not be.

import { actions, button, element, hint, notice, table } from "../lib/dom.js";
import { count, number } from "../lib/words.js";
import { LABELS, fieldWords } from "./reading-controls.js";

const MOST_ROWS = 200;

const placeOf = ({ field, option }) => (option ? LABELS[option] + field.slice(`--${option}`.length) : field);

/** Names the control, with the field and the value where the remedy has them. */
function remedyWords({ option, field, value }) {
  const where = option === "master_column" ? " from the item master" : "";
  if (field && value !== null) return value ? `Read "${value}"${where} as ${fieldWords(field)}` : `Read no ${fieldWords(field)}${where}`;
  const control = LABELS[option] + (field ? ` (${fieldWords(field)})` : "");
  return value === null ? control : `${control}: ${value}`;
}

/** A fault's or a warning's text, and a button for each remedy. `message` words them for programs. */
function advice({ message, reason, remedies = [] }, reveal) {
  const buttons = remedies
    .filter(({ option }) => reveal && option in LABELS)
    .map((remedy) => button(`${remedyWords(remedy)} ${remedy.purpose}`.trim(), () => reveal(remedy)));
  return [reason ?? message, actions(buttons)];
}

const cappedTable = (headers, entries, cells) => [
  table(headers, entries.slice(0, MOST_ROWS).map(cells)),
  entries.length > MOST_ROWS && hint(`And ${number(entries.length - MOST_ROWS)} more.`),
];

const folded = (title, ...content) =>
  element("details", {}, element("summary", {}, title), content);

export function faultReport({ message, faults }, name, reveal) {
  if (!faults.length) return notice("bad", message);
  const cells = (fault) => [placeOf(fault), advice(fault, reveal)];
  return [
    notice("bad", `${count(faults.length, "fault")} to settle before ${name} can be read.`),
    cappedTable(["Where", "What is wrong"], faults, cells),
  ];
}

function columnTable({ columns = [], ignored_columns = [] }) {
  return [
    columns.length > 0 && table(["Header", "Read as", "Unit"], columns.map(({ header, field, unit }) => [header, fieldWords(field), unit])),
    ignored_columns.length > 0 && hint(`Columns ignored: ${ignored_columns.join(", ")}.`),
  ];
}

/** Without `reveal`, the warnings have no buttons. */
export function readingReport(reading, reveal) {
  const { skipped_rows = [], warnings = [], faults = [], item_master } = reading;
  const source = [reading.format.toUpperCase(), reading.encoding, reading.sheet].filter(Boolean).join(", ");
  return [
    faults.length > 0 && folded(
      `${count(faults.length, "cell")} of ${reading.name} could not be read. Mend ${faults.length > 1 ? "them" : "it"} in the table.`,
      cappedTable(["Where", "What is wrong"], faults, (fault) => [fault.field, fault.message]),
    ),
    warnings.slice(0, MOST_ROWS).map((warning) => notice("wary", advice(warning, reveal))),
    folded(
      `How ${reading.name} was read`,
      hint(`As ${source}.`),
      columnTable(reading),
      item_master && [hint("The item master:"), columnTable(item_master)],
      skipped_rows.length > 0 && cappedTable(["Row skipped", "Why"], skipped_rows, ({ row, reason }) => [row, reason]),
    ),
  ];
}
