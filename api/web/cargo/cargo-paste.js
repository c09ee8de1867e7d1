// Puts what is pasted into the cargo table. The server splits it, and guesses its columns.

import { Problem, postJson } from "../lib/api.js";
import { button, notice } from "../lib/dom.js";
import { allRead } from "../lib/typed-text.js";
import { count, number } from "../lib/words.js";
import { COLUMNS, entryOf, isFilled, readLine, setCell, withDecimalMark } from "./cargo-columns.js";
import { columnChooser } from "./paste-columns.js";

const MOST_LINES = 10_000;

const columnOf = (key) => COLUMNS.find((column) => column.key === key);

/** Whether the browser may put it in at the cursor, like typing. */
function isForOneCell(text, key) {
  if (/[\t\n]/.test(text.replace(/[\r\n]+$/, ""))) return false;
  return key === "id" ? !/;.*;/.test(text) : columnOf(key).kind === "text" || /^[\d.,]*$/.test(text.trim());
}

/**
 * Gives the handler of a paste at a line's `index` and a column's `key`. Without them, the rows go below the last line.
 * `tell(content)` shows why nothing was pasted, and `goTo(index, key)` leads to a cell.
 */
export function pasteHandler(page, tell, goTo) {
  const { draft } = page;

  async function pasteText(text, index, key) {
    const focused = document.activeElement;
    // Rows of boxes have no cell for a diameter.
    const fields = COLUMNS.slice(COLUMNS.indexOf(columnOf(key))).map((column) => column.key).filter((each) => each !== "diameter" || each === key);
    // Names such as "Tyre 205 55 16" must not spill into the cells beside them.
    const isNames = columnOf(key).kind === "text" && (key !== "id" || isFilled(draft.items[index] ?? {}));
    const pasted = await postJson("/v1/form/paste", { text, fields, tabs_only: isNames });
    const { rows, decimal } = pasted;
    if (pasted.has_header) return page.readPasted(text);
    if (!rows.length) return;
    if (index + rows.length > MOST_LINES) {
      return tell(notice("bad", `A job has at most ${number(MOST_LINES)} lines. Nothing was pasted.`));
    }
    let before;

    async function pasteAs(keys) {
      const columns = keys.map(columnOf);
      const cells = rows.map((row) => Object.fromEntries(columns.flatMap((column, at) => (column ? [[column.key, entryOf(row[at], column)]] : []))));
      for (const line of cells) readLine(line, draft.units); // It asks about their texts.
      await allRead();
      before ??= structuredClone(draft.items);
      const items = Array.from({ length: Math.max(before.length, index + rows.length) }, (_, at) => ({ ...before[at] }));
      cells.forEach((line, offset) => {
        const entries = Object.entries(decimal ? withDecimalMark(line, draft.units, decimal) : line);
        for (const [name, entry] of entries) setCell(items[index + offset], name, entry);
      });
      const words = `${count(rows.length, "line")} pasted. Check below what each column is.`;
      page.change({ items }, words, { controls: chooser, instead: { items: before } });
      page.showColumns(keys);
    }

    const chooser = columnChooser(rows.find((row) => row.some(Boolean)), pasted.fields, (keys) => attempt(() => pasteAs(keys)));
    await pasteAs(pasted.fields);
    await page.completeFromLibrary(pasted.fields, draft.items.slice(index, index + rows.length));
    // The user may have gone on while the server was asked.
    if (document.activeElement === focused) goTo(index, key);
  }

  function attempt(act) {
    tell();
    return page.whileReading(act().catch((problem) => {
      if (!(problem instanceof Problem)) throw problem;
      const again = problem.mayPass && button("Try again", () => attempt(act), { className: "link" });
      tell(notice("bad", "Nothing was pasted. ", problem.faults.length ? `It ${problem.faults[0].message}.` : problem.message, " ", again));
    }));
  }

  return (event, index = undefined, key = undefined) => {
    const text = event.clipboardData.getData("text/plain");
    if (!text.trim() || (key && isForOneCell(text, key) && event.target.type === "text")) return;
    event.preventDefault();
    attempt(() => pasteText(text, index ?? draft.items.findLastIndex(isFilled) + 1, key ?? "id"));
  };
}
