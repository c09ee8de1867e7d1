// The button that saves a row's container or pallet in the library.

import { isAlike } from "../jobs/draft.js";
import { button, element, fill, notice } from "../lib/dom.js";
import { reviewFigures } from "../lib/fields.js";
import { whileBusy } from "../lib/live.js";
import { allRead } from "../lib/typed-text.js";
import { asEntry, entryNamed, forgetInBrowser, isSaved, save } from "./own-equipment.js";

/** `row` holds the line's controls, and `slips()` gives its `unitSlips`. `show` must follow any change to the line. */
export function savingControl(line, kind, row, slips) {
  const told = element("div", { role: "status" });
  const saver = button("Save in the library", () => attempt(() => saveNew()));
  const labelOf = (field) => kind.fields.find(({ path }) => path === field)?.label ?? field;

  function attempt(act) {
    fill(told);
    return whileBusy(saver, act, ({ message, faults }) =>
      fill(told, notice("bad", "It was not saved. ", faults.map((fault) => `${labelOf(fault.field)} ${fault.message}.`).join(" ") || message)));
  }

  async function put(entry, description = undefined) {
    await save(kind, { ...entry, description });
    forgetInBrowser(kind, ({ id }) => id === entry.id);
    fill(told, notice("good", `${entry.id} is saved in the library.`));
    row.querySelector("select").focus();
  }

  async function saveNew(isMeant = false) {
    reviewFigures();
    await allRead();
    if (![...row.querySelectorAll("input")].every((control) => control.reportValidity())) return;
    const entry = asEntry(kind, line);
    if (!entry.id) {
      const name = row.querySelector("[data-path=id]");
      name.closest("details")?.setAttribute("open", "");
      name.focus();
      return fill(told, notice("wary", "Give it a name first, such as the one that your files use for it."));
    }
    if (!isMeant && slips().length) {
      return fill(told, notice("wary", `${slips().map(({ words }) => words).join(" ")} Choose another unit, or `,
        button("save it as it is", () => attempt(() => saveNew(true)), { className: "link" })));
    }
    const earlier = await entryNamed(kind, entry.id);
    if (!earlier || isAlike(asEntry(kind, earlier), entry)) return put(entry, earlier?.description);
    fill(told, notice("wary", `The library has another ${entry.id}. Give this one another name, or `,
      button("replace it for everyone", () => attempt(() => put(entry, earlier.description)), { className: "link" })));
  }

  function show() {
    const isPlainPreset = line.preset && Object.keys(line).every((key) => ["preset", "units", "cost", "quantity"].includes(key));
    saver.hidden = isPlainPreset || isSaved(kind, line);
  }

  row.addEventListener("input", () => fill(told));
  return { node: element("div", { className: "saving" }, saver, told), show };
}
