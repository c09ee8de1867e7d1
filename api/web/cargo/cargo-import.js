// Has the server read a file or a pasted list, puts its lines into the draft, and shows how it was read.

import { equipmentOf } from "../jobs/draft.js";
import { Problem, post } from "../lib/api.js";
import { actions, button, element, empty, fill, hint, notice } from "../lib/dom.js";
import { convertedFields } from "../lib/fields.js";
import { COLUMNS, isFilled } from "./cargo-columns.js";
import { filePicker } from "./file-picker.js";
import { completed, lacksSizes, orderFile } from "./order-file.js";
import { readingControls } from "./reading-controls.js";
import { faultReport, readingReport } from "./reading-report.js";

const ITEM_FIELDS = COLUMNS.map(({ key, kind }) => ({ path: key, kind }));

/** Also in UTF-16, and after a byte order mark. */
const isJson = async (file) => /^[^!-~]*\{/.test(await file.slice(0, 200).text());

/** The draft's fields that a reading changes. With `merge`, its lines join the table's and do not replace them. */
function changesBy({ requests: [request, ...instances], reading, faults }, { file, merge }, { draft, presets }) {
  const { units, items, groups = {} } = request;
  const read = { reading: { ...reading, faults, name: file.name }, instances };
  if (merge) {
    const added = items.map((item) => convertedFields(item, ITEM_FIELDS, units, draft.units));
    return { ...read, items: merge(added), groups: { ...groups, ...draft.groups } };
  }
  const isRequest = reading.format === "json";
  const takesContainers = !draft.hasChosenContainers && (isRequest || request.containers.length > 0);
  return {
    ...read,
    units,
    items,
    groups,
    // A name that the user gave outlasts the next file.
    ...((request.name || !draft.name || draft.from || draft.name === draft.reading?.name) && { name: request.name ?? file.name }),
    from: undefined,
    ...(takesContainers && { containers: equipmentOf(request, "containers", presets) }),
    ...(isRequest && { options: { ...draft.options, ...request.options } }),
    ...(isRequest && request.pallets && { pallets: equipmentOf(request, "pallets", presets) }),
  };
}

/** `page` is as in new-plan-page.js. While a file has failed, the draft has its name as `unread`. */
export function cargoImport(page) {
  const { draft } = page;
  const report = element("div", { ariaLive: "polite", tabIndex: -1 });
  const masterNote = element("div");
  const settling = readingControls(read);
  const picker = filePicker({ onList: (file) => take({ file }), onMaster: takeMaster });
  let source;
  let master;
  let failure;
  let readings = 0;

  function take(picked) {
    // A mended file keeps its settings. Another must not inherit, say, a unit.
    if (source?.file.name !== picked.file.name) settling.reset();
    source = picked;
    return read();
  }

  function complete(isInPieces) {
    if (!draft.items.some(lacksSizes)) return fill(report, notice("", "Every line has its sizes, so there is nothing to complete."));
    const words = "The lines that lacked sizes were looked up in the item master.";
    take({ file: orderFile(draft, isInPieces), merge: (articles) => completed(draft.items, articles), words, fields: { decimal: "point" } });
  }

  function takeMaster(file) {
    master = file;
    fill(masterNote, file && notice(
      "",
      `Item master: ${file.name}. It completes any order that you choose or paste, and lines that lack their sizes.`,
      actions(
        button("Complete the lines: they count cartons", () => complete(false)),
        button("Complete the lines: they count pieces", () => complete(true)),
        source && !source.merge && !draft.unread && button(`Read ${source.file.name} again with it, in place of the table`, read),
        button("Remove the item master", () => takeMaster(undefined)),
      ),
    ));
    // A file that was read is in the table, where it may have been edited since.
    if (draft.unread) read();
  }

  async function form() {
    const data = new FormData();
    // LAFF needs no container, so that those in the answer are the file's own.
    const forTables = { algorithm: "laff", pallet: draft.pallets.length ? "eur-pallet" : "" };
    const fields = { ...(!(await isJson(source.file)) && forTables), ...source.fields, file: source.file, item_master: master };
    const settled = settling.entries();
    for (const [name, value] of Object.entries(fields)) {
      if (value && !settled.some(([other]) => other === name)) data.append(name, value);
    }
    for (const [name, value] of settled) data.append(name, value);
    return data;
  }

  function read() {
    return source && page.whileReading(readSource());
  }

  async function readSource() {
    const [turn, asked] = [++readings, source];
    const { name } = asked.file;
    if (!report.hasChildNodes()) fill(report, empty("Reading…"));
    const answer = await form().then((data) => post("/v1/form/file", data)).catch((error) => error);
    if (turn !== readings) return;
    source = asked;
    if (answer instanceof Error) {
      failure = answer instanceof Problem ? faultReport(answer, name, reveal) : notice("bad", "The file cannot be read any more. Choose it again.");
      draft.unread = name;
      review();
      return page.changed();
    }
    delete draft.unread;
    page.change(changesBy(answer, source, page), source.words ?? `The lines of ${name} are in the table.`);
  }

  function reveal(remedy) {
    if (remedy.option === "item_master") picker.querySelectorAll("input")[1].click();
    else settling.reveal(remedy);
  }

  function giveUp() {
    delete draft.unread;
    source = undefined;
    review();
    page.changed();
  }

  /** Shows how the draft's lines were read. After a reload the file is gone, and with it the remedies. */
  function review() {
    const { reading, instances, unread } = draft;
    if (!unread && reading?.name !== source?.file.name) source = undefined;
    settling.node.hidden = !source;
    if (unread) {
      const without = button(`Go on without ${unread}`, giveUp, { className: "link" });
      return fill(report, failure, notice("wary", `Nothing of ${unread} is in the table, so planning waits. `, without));
    }
    fill(report, reading && readingReport(reading, source && reveal),
      instances?.length > 0 && hint(`It makes a batch of ${instances.length + 1} jobs. The table has the first.`));
  }

  function readPasted(text) {
    const fields = { length_unit: draft.units.length, weight_unit: draft.units.weight };
    let kept; // If the list is read again, it replaces its own lines.
    const merge = (added) => [...(kept ??= structuredClone(draft.items.filter(isFilled))), ...added];
    return take({ file: new File([text], "the pasted list"), merge: draft.items.some(isFilled) ? merge : undefined, fields });
  }

  return { nodes: [picker, masterNote, report, settling.node], review, readPasted, goToReport: () => report.focus() };
}
