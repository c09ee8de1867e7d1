// Shows how a file was read, or why it could not be.

import { actions, button, element, hint, notice, table } from "../lib/dom.js";
import { count, number } from "../lib/words.js";
import { LABELS, fieldWords } from "./reading-controls.js";

const MOST_ROWS = 200;
const MEANING = /^if (\w+) means (?:that )?/;
export const UNKNOWN_ARTICLE = /^must be in the (item master|library), got (?!also)(".*"|an empty cell)/;

const placeOf = ({ field, option }) => (option ? LABELS[option] + field.slice(`--${option}`.length) : field);

/** Names the control, with the field and the value where the remedy has them. */
function remedyWords({ option, field, value }) {
  if (option === "split_by") return value ? `Split by "${value}"` : "Split it";
  const where = option === "master_column" ? " from the item master" : "";
  if (field && value !== null) return value ? `Read "${value}"${where} as ${fieldWords(field)}` : `Read no ${fieldWords(field)}${where}`;
  const control = LABELS[option] + (field ? ` (${fieldWords(field)})` : "");
  return value === null ? control : `${control}: ${value}`;
}

/** A fault's or a warning's text, and a button for each remedy. `message` words them for programs. */
function advice({ message, reason = undefined, remedies = [] }, reveal) {
  const offered = remedies.filter(({ option }) => reveal && option in LABELS);
  const [, word] = offered[0]?.purpose.match(MEANING) ?? [];
  const answer = ({ purpose }) => purpose.replace(MEANING, "").replace(/^to /, "").replace(/^./, (first) => first.toUpperCase());
  const buttons = offered.map((remedy) => button(word ? answer(remedy) : `${remedyWords(remedy)} ${remedy.purpose}`.trim(), () => reveal(remedy)));
  const text = (reason ?? message).replace(UNKNOWN_ARTICLE, "$2 is not in the $1");
  return [word ? `${reason ?? ""} What does ${word} mean here?` : text, actions(buttons)];
}

/** Names the table's lines where a warning begins with the file's rows. `lines` has their numbers by row. */
const withLines = (text, lines) => text?.replace(/^Row(s?) (\d+(?:, \d+)*)([^:]*):/, (_, plural, rows, more) => {
  const numbers = rows.split(", ").map((row) => lines.get(Number(row)));
  return numbers.every(Boolean) ? `Line${plural} ${numbers.join(", ")}${more}:` : `Row${plural} ${rows}${more} of the file:`;
});

const cappedTable = (headers, entries, cells) => [
  table(headers, entries.slice(0, MOST_ROWS).map(cells)),
  entries.length > MOST_ROWS && hint(`And ${number(entries.length - MOST_ROWS)} more.`),
];

const folded = (title, ...content) =>
  element("details", {}, element("summary", {}, title), content);

export function faultReport({ message, faults }, name, reveal) {
  if (!faults.length) return notice("bad", message);
  const [{ field, message: rule, remedies = [] }] = faults;
  if (["file", "line 1, column 1"].includes(field) && !remedies.length && !/at most|^has /.test(rule)) {
    return [
      notice("bad", `This is not a packing list that can be read: ${name}. Choose a spreadsheet or a CSV file with a row for each kind of box, or start from the template.`),
      folded("Why it was refused", hint(`It ${rule}.`)),
    ];
  }
  const cells = (fault) => [placeOf(fault), advice(fault, reveal)];
  const [questions, others] = [true, false].map((isAsked) => faults.filter((fault) => MEANING.test(fault.remedies?.[0]?.purpose) === isAsked));
  return [
    questions.map((fault) => notice("wary", advice({ ...fault, reason: `${name}, ${placeOf(fault)}:` }, reveal))),
    others.length > 0 && [
      notice("bad", `${count(others.length, "fault")} to settle before ${name} can be read.`),
      cappedTable(["Where", "What is wrong"], others, cells),
    ],
  ];
}

function columnTable({ columns = [], ignored_columns = [] }) {
  return [
    columns.length > 0 && table(["Header", "Read as", "Unit"], columns.map(({ header, field, unit }) => [header, fieldWords(field), unit])),
    ignored_columns.length > 0 && hint(`Columns ignored: ${ignored_columns.join(", ")}.`),
  ];
}

/** Without `reveal`, the warnings have no buttons. A look-up's order is the form's own, so nothing is said of it. */
export function readingReport({ reading, items }, reveal) {
  const { skipped_rows = [], warnings = [], item_master, isLookUp } = reading;
  const lines = new Map(items.map(({ row }, index) => [row, index + 1]));
  const told = warnings.filter(({ code }) => !isLookUp || code !== "quantity_derived").slice(0, MOST_ROWS);
  const read = isLookUp ? item_master : reading;
  return [
    told.map((each) => notice("wary", advice({ ...each, message: withLines(each.message, lines), reason: withLines(each.reason, lines) }, reveal))),
    read && folded(
      `How ${reading.name} was read`,
      hint(`As ${[read.format.toUpperCase(), read.encoding, read.sheet].filter(Boolean).join(", ")}.`),
      columnTable(read),
      !isLookUp && item_master && item_master.format !== "json" && [hint("The item master:"), columnTable(item_master)],
      !isLookUp && skipped_rows.length > 0 && cappedTable(["Row skipped", "Why"], skipped_rows, ({ row, reason }) => [row, reason]),
    ),
  ];
}
