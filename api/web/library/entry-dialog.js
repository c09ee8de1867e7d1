// Adds an entry to the library, or changes one.

import { Problem, get, send, sendJson } from "../lib/api.js";
import { actions, button, element, fill, notice } from "../lib/dom.js";
import { boundField, isValid } from "../lib/fields.js";
import { whileBusy } from "../lib/live.js";
import { entryPath } from "./library-kinds.js";

/** Names each fault by its control's label, where it has one. */
function faultList({ message, faults }, form) {
  const controls = [...form.querySelectorAll("[data-path]")];
  const labelOf = (field) => controls.find(({ dataset }) => dataset.path === field)?.labels[0]?.firstChild.textContent ?? field.replace(/[._]/g, " ");
  if (!faults.length) return notice("bad", `${message} What you typed is still here.`);
  return notice("bad", "Not saved.", element("ul", {}, faults.map((fault) => element("li", {}, `${labelOf(fault.field)} ${fault.message}`))));
}

/** False if the user would rather not replace another entry. */
async function store(kind, entry, earlierId) {
  // A browser would take these for steps in the address.
  if (/^\.\.?$/.test(entry.id)) throw new Problem(422, `${kind.idLabel} must be more than dots, got "${entry.id}".`);
  if (entry.id !== earlierId) {
    const { entries } = await get(`/v1/library/${kind.key}?${new URLSearchParams({ id: entry.id })}`);
    if (entries.length && !confirm(`The library has "${entry.id}" already. Replace it?`)) return false;
  }
  await sendJson("PUT", entryPath(kind, entry.id), entry);
  if (earlierId !== undefined && entry.id !== earlierId) await deleteEntry(kind, earlierId);
  return true;
}

/** One that is gone already is no fault. */
export const deleteEntry = (kind, id) => send(entryPath(kind, id), { method: "DELETE" }).catch((problem) => {
  if (problem.status !== 404) throw problem;
});

/** `entry` has no id if it is new. `offered` is the answer of `/v1/presets`. `onSaved` hears what was saved. */
export function editEntry(kind, entry, offered, onSaved) {
  const { id, description, ...fields } = entry;
  const names = { id, description };
  const controls = kind.controls(fields, offered);
  const verdict = element("div", { role: "alert" });
  const saver = element("button", { className: "primary" }, "Save");
  const title = id === undefined ? kind.addText : `Edit ${id}`;
  let isEdited = false;
  const mayClose = () => !isEdited || confirm("Discard what you have typed?");
  const warnOfLoss = (event) => isEdited && event.preventDefault();

  async function save() {
    fill(verdict);
    if (!await isValid(form)) return;
    const whole = { ...controls.value(), ...names };
    if (!await store(kind, whole, id)) return;
    dialog.close();
    await onSaved(whole);
  }

  function onsubmit(event) {
    event.preventDefault();
    return whileBusy(saver, save, (problem) => {
      fill(verdict, faultList(problem, form));
      verdict.scrollIntoView({ block: "center" });
    });
  }

  const form = element("form", { noValidate: true, onsubmit, oninput: () => (isEdited = true) },
    element("h2", {}, title),
    element("div", { className: "fields" },
      boundField(names, { path: "id", label: kind.idLabel, kind: "text", properties: { required: true, pattern: ".*\\S.*" } }),
      boundField(names, { path: "description", label: "Description", kind: "text" })),
    element("div", { className: "row" }, controls.node),
    verdict,
    actions(button("Close", () => mayClose() && dialog.close()), saver));
  // A control that is folded away could not show its fault.
  form.addEventListener("invalid", ({ target }) => target instanceof Element && target.closest("details")?.setAttribute("open", ""), true);
  const dialog = element("dialog", { className: "entry", ariaLabel: title }, form);
  dialog.oncancel = (event) => mayClose() || event.preventDefault();
  dialog.onclose = () => {
    removeEventListener("beforeunload", warnOfLoss);
    dialog.remove();
  };
  addEventListener("beforeunload", warnOfLoss);
  document.querySelector("main").append(dialog);
  dialog.showModal();
}
