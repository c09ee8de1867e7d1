// The form that turns cargo and containers into a job.

import { nounsOf } from "../cargo/cargo-columns.js";
import { cargoImport } from "../cargo/cargo-import.js";
import { cargoSection } from "../cargo/cargo-section.js";
import { offerConversion } from "../cargo/unit-change.js";
import { CONTAINERS, PALLETS } from "../equipment/equipment-kinds.js";
import { equipmentPicker, followCargoUnits } from "../equipment/equipment-picker.js";
import { library, libraryRead } from "../equipment/own-equipment.js";
import { offerComparison } from "../jobs/comparison-dialog.js";
import { requestOf, submissionOf } from "../jobs/draft-request.js";
import { draftOf, emptyDraft, saveDraft, savedDraft } from "../jobs/draft.js";
import { asideList } from "../jobs/drafts-aside.js";
import { MIXED_PALLETS, optionControls } from "../jobs/option-controls.js";
import { markEquipmentFaults, requestFaults } from "../jobs/request-faults.js";
import { revising, revisionOf } from "../jobs/revising.js";
import { address } from "../lib/address.js";
import { get, submitJson } from "../lib/api.js";
import { actions, button, card, element, fill, heading, hint, notice } from "../lib/dom.js";
import { boundField, isValid, reviewFigures } from "../lib/fields.js";
import { leaveFor, whileBusy } from "../lib/live.js";
import { allRead, reader } from "../lib/typed-text.js";
import { undoing } from "../lib/undo.js";
import { count, nameOf, number, useBrowserNotation, volumeWords } from "../lib/words.js";

const SETTLE_MS = 120;
const MOST_REMINDERS = 5;
const RECENT_MS = 3 * 24 * 3600 * 1000; // A weekend.
const EQUIPMENT_FIELDS = ["units", "containers", "pallets", "options", "name"];
const NO_ROOM = "This draft is too large for the browser to keep, so a reload would lose it.";

export async function showNewPlan(main) {
  const asked = new URLSearchParams(location.search);
  const jobId = asked.get("from");
  const [{ presets, vehicles }, request] = await Promise.all([
    get("/v1/presets"),
    jobId && get(`/v1/jobs/${encodeURIComponent(jobId)}/request`),
    libraryRead,
  ]);
  const revises = request && await revisionOf(jobId, request.name);
  useBrowserNotation();
  const draft = savedDraft();
  /** What the parts of the form share. `changed()` follows any edit of the draft. */
  const page = {
    draft,
    presets,
    vehicles,
    change,
    changed,
    whileReading,
    readPasted: (text) => imports.readPasted(text),
    completeFromLibrary: (keys, pasted) => imports.completeFromLibrary(keys, pasted),
    showMode,
    showColumns: (keys) => cargo.showColumns(keys),
  };
  const [imports, cargo] = [cargoImport(page), cargoSection(page)];
  const { shipments } = imports;
  const [equipment, faults] = [element("div", { className: "equipment-cards" }), element("div", { role: "alert" })];
  const revision = revising(draft);
  const aside = asideList(draft, showDraft);
  const lines = element("div", {}, cargo.nodes);
  const lastChange = element("div", { role: "status" });
  const [unitChange, waiting] = [element("div", { role: "status" }), element("div", { role: "alert", className: "waiting" })];
  const unneeded = notice("", "The file's truck column names the containers. These are only for a shipment that names none.");
  const totals = element("p", { className: "totals" });
  const submitter = element("button", { className: "primary" }, "Plan the load");
  const comparer = button("Compare containers", () => ifSound(comparer, () => offerComparison(requestOf(draft, presets), presets)));
  const form = element(
    "form",
    { className: "new-plan", noValidate: true, oninput: changed, onsubmit: submit },
    aside.node,
    revision.node,
    card("1. Cargo", imports.nodes, lastChange, unitChange, lines),
    equipment,
    faults,
    element("div", { className: "plan-bar" }, waiting, totals, revision.reminder, actions(comparer, submitter)),
  );
  let reading = Promise.resolve();
  let timer;
  let typedIn; // The units that the table's figures were given in.
  let noteEdit = () => {};

  /** Planning waits for a file or a paste that is on its way. */
  function whileReading(work) {
    reading = Promise.allSettled([reading, work]).then(() => {});
    return work;
  }

  /**
   * Gives the draft these fields, and offers to undo that. `controls` go beside the offer until the table
   * is next edited. `instead` has fields to go back to, where this change revises the last.
   * Gives a function that takes the change back, unless the table has been edited or changed since.
   */
  function change(fields, words, { controls = undefined, instead = {}, undoText = "Undo" } = {}) {
    const earlier = undoing(draft, fields, instead);
    const undo = () => change(earlier(), undoText === "Redo" ? "That was done again." : "That was taken back.", { undoText: undoText === "Redo" ? "Undo" : "Redo" });
    const focused = controls?.querySelector(":focus");
    const undoer = button(undoText, undo, { className: "link" });
    fill(lastChange, element("div", { className: "notice" }, words, " ", undoer, " ", controls));
    let isEdited = false;
    noteEdit = () => {
      isEdited = true;
      undoer.textContent = `${undoText} (drops my later edits)`;
      controls?.remove();
    };
    focused?.focus();
    Object.assign(draft, fields, { isInJob: undefined });
    if ("units" in fields) followUnits();
    if (EQUIPMENT_FIELDS.some((key) => key in fields)) showEquipment();
    showCargo();
    return () => {
      if (!undoer.isConnected || isEdited) return;
      undo();
      fill(lastChange);
    };
  }

  /** A file of several shipments takes the place of the table, which keeps its lines meanwhile. */
  function showMode() {
    for (const node of [revision.node, lastChange, unitChange, lines, comparer]) node.hidden = shipments.isOpen();
    fill(faults);
    showEquipment();
    showCargo();
  }

  /** Makes the draft another one, to which no earlier change belongs. */
  function showDraft(other) {
    Object.assign(draft, replacedBy(other));
    fill(lastChange);
    fill(faults);
    showEquipment();
    showCargo();
  }

  function followUnits() {
    for (const kind of [CONTAINERS, PALLETS]) followCargoUnits(draft, kind);
  }

  function settleUnits() {
    typedIn = { ...draft.units };
    fill(unitChange);
  }

  function showCargo() {
    settleUnits();
    revision.show();
    cargo.show();
    imports.review();
    review();
  }

  function showEquipment() {
    const containers = equipmentPicker(draft, CONTAINERS, presets, vehicles);
    containers.addEventListener("input", () => {
      draft.hasChosenContainers = true;
    });
    fill(
      equipment,
      card("2. Containers", unneeded, hint("With several kinds, and a cost for each, the plan looks for the cheapest mix."),
        library.trouble && notice("wary", `The library's containers and pallets could not be listed. ${library.trouble}`), containers),
      element(
        "div",
        {},
        card("3. Pallets", hint("Only if the boxes go onto pallets first. With no container, the pallets alone are planned."),
          equipmentPicker(draft, PALLETS, presets), element("div", { className: "mixing" }, boundField(draft, MIXED_PALLETS))),
        card("4. Options", optionControls(draft, shipments.isOpen()), shipments.schedule),
      ),
    );
  }

  function changed() {
    clearTimeout(timer);
    timer = setTimeout(review, SETTLE_MS);
  }

  function review() {
    clearTimeout(timer);
    reviewFigures();
    const checked = cargo.review();
    const { units } = draft;
    const unsound = [...checked.problems.values()].filter(({ isFault, isPending }) => isFault && !isPending).length;
    totals.textContent = [
      ...(checked.lines ? [
        `${count(checked.boxes, ...nounsOf(checked.hasCylinders))} on ${count(checked.lines, "line")}`,
        volumeWords(checked.volume, units.length),
        `${number(checked.weight)} ${units.weight}`,
      ] : []),
      unsound > 0 && `${count(unsound, "line")} to finish`,
      reader.trouble && `${reader.trouble} What you type is kept.`,
    ].filter(Boolean).join(" · ") || "No cargo yet";
    submitter.disabled = comparer.disabled = !checked.lines && !checked.problems.size && !draft.unread;
    submitter.textContent = "Plan the load";
    unneeded.hidden = shipments.needsContainers();
    if (shipments.isOpen()) {
      const told = shipments.review();
      totals.textContent = told.totals;
      Object.assign(submitter, { textContent: told.action, disabled: false });
      revision.reminder.hidden = true;
    }
    if (!draft.unread) fill(waiting);
    if (!saveDraft(draft)) fill(faults, notice("wary", NO_ROOM));
    return checked;
  }

  /** If not, it leads to the first thing at fault. */
  async function isSound() {
    await reading;
    review();
    await allRead();
    if (shipments.isOpen()) return shipments.isReady() && isValid(form);
    const [index, problem] = [...review().problems].find(([, { isFault }]) => isFault) ?? [];
    if (draft.unread) {
      fill(waiting, notice("bad", `Nothing was planned, since ${draft.unread} could not be read. Settle that above, or go on without it.`));
      imports.goToReport();
    } else if (problem) cargo.goTo(index, problem.key);
    return !draft.unread && !problem && isValid(form);
  }

  function ifSound(control, act) {
    fill(faults);
    return whileBusy(control, async () => (await isSound()) && act(), (problem) => {
      fill(faults, requestFaults(problem, draft, cargo.goTo));
      const [control] = markEquipmentFaults(problem, draft, equipment);
      (control ?? faults).scrollIntoView({ block: "center" });
      control?.focus();
    });
  }

  function submit(event) {
    event.preventDefault();
    return ifSound(submitter, async () => {
      if (shipments.isOpen()) return submitShipments();
      const accepted = await submitJson(...revision.submission(...submissionOf(draft, presets)));
      // The next order that is typed into this form must not replace the plan of this one.
      Object.assign(draft, { revises: undefined, isInJob: true });
      revision.show();
      aside.restore();
      await leaveFor(address(`/${accepted.jobs ? "batches" : "jobs"}/${accepted.id}`));
    });
  }

  async function submitShipments() {
    const batch = await shipments.submit();
    delete draft.batchName;
    shipments.close();
    await leaveFor(address(`/batches/${batch.id}`));
  }

  /** The fields that make the draft this one, with nothing left of the present one. */
  const replacedBy = (other) => ({ ...Object.fromEntries(Object.keys(draft).map((key) => [key, undefined])), ...other });

  // A control that is folded away cannot be pointed to.
  form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
  form.addEventListener("input", () => delete draft.isInJob);
  form.addEventListener("focusout", changed);
  lines.oninput = ({ target }) => {
    if (target.closest(".cargo-table")) {
      noteEdit();
      settleUnits();
    } else if (target.matches(".toolbar select")) {
      followUnits();
      showEquipment();
      const offer = offerConversion(page, typedIn);
      fill(unitChange, offer && notice("wary", offer));
    }
  };
  reader.addEventListener("read", review);
  addEventListener("pagehide", () => saveDraft(draft));
  document.onpaste = (event) => event.defaultPrevented || shipments.isOpen() || document.activeElement.closest("input, dialog") || cargo.paste(event);
  const reminder = element("div", { className: "reminder" });
  const restart = button("Start afresh", () => {
    shipments.close();
    change(replacedBy(emptyDraft()), "The form was emptied.");
  });
  fill(main, element("header", { className: "job-head" }, heading("Plan a load"), reminder, restart), form);
  if (request) {
    history.replaceState(null, "", address("/")); // A reload keeps the changes.
    aside.switchTo(changedCopy(draftOf(request, presets), revises, asked.has("unlimited")));
    fill(lastChange, notice("", "This is the job's cargo."));
  } else {
    showEquipment();
    showCargo();
  }
  showRecentBatches(reminder);
}

function changedCopy(draft, revises, isUnlimited) {
  for (const container of isUnlimited ? draft.containers : []) delete container.quantity;
  return { ...draft, revises, hasChosenContainers: true, isInJob: true };
}

async function showRecentBatches(node) {
  const { batches } = await get(`/v1/batches?limit=${MOST_REMINDERS}&job_ids=false&comparison=false&needs_review=true`).catch(() => ({ batches: [] }));
  const recent = batches.filter((batch) => Date.now() - Date.parse(batch.created_at) <= RECENT_MS);
  fill(node, recent.map((batch) => [
    element("a", { href: address(`/batches/${batch.id}`), className: "reason bad" }, `${nameOf("Batch", batch)}: ${count(batch.needs_review, "job needs", "jobs need")} review`),
    " ",
  ]));
}
