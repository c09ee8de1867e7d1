// Has the server read a file or a pasted list, puts its lines into the draft, and shows how it was read.

import { equipmentOf } from "../jobs/draft.js";
import { Problem, post } from "../lib/api.js";
import { actions, button, element, empty, fill, hint, notice } from "../lib/dom.js";
import { otherUnits } from "../lib/units.js";
import { count } from "../lib/words.js";
import { shipmentsSection } from "../shipments/shipments-section.js";
import { articles as savedArticles } from "./article-suggestions.js";
import { SIZE_KEYS, convertedLine, isFilled, lineOf, withoutRow } from "./cargo-columns.js";
import { filePicker } from "./file-picker.js";
import { withEdits } from "./kept-edits.js";
import { articleOf, completed, lacksSizes, orderFile } from "./order-file.js";
import { readingControls } from "./reading-controls.js";
import { UNKNOWN_ARTICLE, faultReport, readingReport } from "./reading-report.js";

const PASTED = "the pasted list";
const IDS_TRIED = 20;

/** Also in UTF-16, and after a byte order mark. */
const isJson = async (file) => /^[^!-~]*\{/.test(await file.slice(0, 200).text());

/** What a file gives the draft beside its cargo. */
function settingsIn({ requests: [request], reading }, file, { draft, presets }) {
  const isRequest = reading.format === "json";
  const takesContainers = !draft.hasChosenContainers && (isRequest || request.containers.length > 0);
  return {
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
  const shipments = shipmentsSection(page, { settings: () => [["item_master", master], ...settling.entries()], reveal });
  const picker = filePicker({ onList: (file) => (shipments.isOpen() ? split(file) : take({ file })), onShipments: split, onMaster: takeMaster });
  /** The lines of each reading as they came, by its `turn`, against which edits show. */
  const asRead = new Map();
  let source;
  let master;
  let failure;
  let takeBack; // It undoes the last reading, unless the draft was edited since.
  let readings = Date.now(); // No turn may be that of a reading from before a reload.

  function take(picked) {
    // A mended file keeps its settings. Another must not inherit, say, a unit.
    if (source?.file.name !== picked.file.name) settling.reset();
    source = picked;
    return read();
  }

  /** `column` is the header of the file's shipments, if it is known. */
  function split(file, column = undefined) {
    if (file !== source?.file) settling.reset();
    else if (!draft.unread) takeBack?.();
    readings += 1;
    delete draft.unread;
    source = undefined;
    return shipments.open(file, column);
  }

  /** Looks up pasted `lines` whose columns, the `keys`, had no sizes, if they seem to be the library's. */
  async function completeFromLibrary(keys, lines) {
    const ids = lines.filter((line) => line.id && lacksSizes(line)).slice(0, IDS_TRIED).map(({ id }) => ["id", id]);
    if (master || !ids.length || SIZE_KEYS.some((key) => keys.includes(key))) return;
    if ((await savedArticles(ids)).length) await complete();
  }

  /** Asks what the lines count only if that changes the number of boxes. */
  async function complete() {
    if (!draft.items.some(lacksSizes)) return fill(report, notice("", "Every line has its sizes, so there is nothing to complete."));
    const articles = new Set(draft.items.filter(lacksSizes).map(articleOf));
    const order = (isInPieces) => ({ file: orderFile(draft, isInPieces), merge: completed, articles, fields: { decimal: "point" } });
    const boxes = (isInPieces) => form(order(isInPieces)).then((data) => post("/v1/form/file", data))
      .then(({ requests }) => String(requests[0].items.map(({ quantity }) => quantity)), () => "");
    const [cartons, pieces] = await Promise.all([false, true].map(boxes));
    if (cartons === pieces || !cartons) return take(order(false));
    fill(report, notice("wary", "What do the lines' quantities count?", actions(button("Cartons", () => take(order(false))), button("Pieces", () => take(order(true))))));
  }

  function takeMaster(file) {
    master = file;
    draft.master = file?.name;
    fill(masterNote, file && notice(
      "",
      `Item master: ${file.name}. It completes any order that you choose or paste, and lines that lack their sizes.`,
      actions(
        button("Complete the lines", () => page.whileReading(complete()), { className: "of-table" }),
        source && !source.merge && !draft.unread && button(`Read ${source.file.name} again with it`, read, { className: "of-table" }),
        button("Remove the item master", () => takeMaster(undefined)),
      ),
    ));
    // A file that was read is in the table, where it may have been edited since.
    if (draft.unread || shipments.isOpen()) read();
  }

  async function form(asked) {
    const data = new FormData();
    // LAFF needs no container, so that those in the answer are the file's own.
    const forTables = { algorithm: "laff", pallet: draft.pallets.length ? "eur-pallet" : "" };
    const fields = { ...(!(await isJson(asked.file)) && forTables), ...asked.fields, file: asked.file, item_master: master };
    const settled = asked.file.name === source?.file.name ? settling.entries() : [];
    for (const [name, value] of Object.entries(fields)) {
      if (value && !settled.some(([other]) => other === name)) data.append(name, value);
    }
    for (const [name, value] of settled) data.append(name, value);
    return data;
  }

  function read() {
    if (shipments.isOpen()) return shipments.read(true);
    return source && page.whileReading(readSource());
  }

  async function readSource() {
    const [turn, asked] = [++readings, source];
    const { name } = asked.file;
    if (!report.hasChildNodes()) fill(report, empty("Reading…"));
    const answer = await form(asked).then((data) => post("/v1/form/file", data)).catch((error) => error);
    if (turn !== readings) return;
    source = asked;
    const findsNothing = asked.articles && answer.faults?.filter(({ message }) => UNKNOWN_ARTICLE.test(message)).length === asked.articles.size;
    if (answer instanceof Error && !findsNothing) {
      failure = answer instanceof Problem ? faultReport(answer, name, reveal) : notice("bad", "The file cannot be read any more. Choose it again.");
      draft.unread = name;
      review();
      return page.changed();
    }
    delete draft.unread;
    accept(answer instanceof Error ? { requests: [{ units: draft.units, items: [] }], reading: {} } : answer, turn);
  }

  /** A source's `merge(before, added)` joins its lines with the table's. Without it, they replace them. */
  function accept(answer, turn) {
    const [{ requests: [request, ...instances], reading }, { file, merge, articles }] = [answer, source];
    let { units, items } = request;
    items = items.map((item, index) => ({ row: index + 1, ...lineOf(item) }));
    if (merge) {
      source.before ??= { units: { ...draft.units }, items: draft.items.map(withoutRow) };
      units = source.before.units;
      items = merge(source.before.items, items.map((item) => convertedLine(item, request.units, units)));
    }
    const [earlier, later] = [asRead.get(draft.reading?.turn), { source, sheet: reading.sheet, units, items: items.filter(({ row }) => row) }];
    asRead.set(turn, later);
    // Another list may have the same name, but then it has other articles.
    const ids = new Set(items.map(({ id }) => id));
    const isAgain = earlier?.source === source || (!merge && earlier?.source.file.name === file.name && earlier.items.some(({ id }) => ids.has(id)));
    // In a file that was chosen anew, the rows may have moved.
    const key = earlier?.source === source && earlier.sheet === later.sheet ? "row" : "id";
    const asItIs = structuredClone({ units, items });
    const { scale, hasEdits, ...cargo } = isAgain ? withEdits(draft, earlier, later, key) : { ...asItIs, scale: {}, hasEdits: false };
    const unknown = articles || reading.item_master ? items.filter(lacksSizes).map(articleOf).filter((each) => each && (articles?.has(each) ?? true)) : [];
    const replaced = merge ? 0 : draft.items.filter(isFilled).length;
    const newUnits = otherUnits(cargo.units, draft.units);
    const words = isAgain ? `${file.name} was read again.${hasEdits ? " Your edits are kept." : ""}${newUnits && ` The figures now mean ${newUnits}.`}`
      : articles ? `The lines that lacked sizes were looked up in ${file.name}.`
      : `The lines of ${file.name} are in the table${replaced ? `, in place of the ${count(replaced, "line")} that it had` : ""}.`;
    const fields = {
      ...(!merge && settingsIn(answer, file, page)),
      ...cargo,
      groups: { ...request.groups, ...((merge || isAgain) && draft.groups) },
      reading: { ...reading, name: file.name, turn, scale, unknown, isLookUp: Boolean(articles) },
      instances,
    };
    const dropEdits = () => page.change({ ...asItIs, reading: { ...fields.reading, scale: {} } }, `The table is as ${file.name} has it.`);
    const undo = page.change(fields, words, { controls: hasEdits ? button("Drop my edits", dropEdits, { className: "link" }) : undefined });
    takeBack = isAgain ? undefined : undo;
  }

  function reveal(remedy) {
    if (remedy.option === "item_master") picker.querySelectorAll("input")[2].click();
    else if (remedy.option === "split_by") source && split(source.file, remedy.value);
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
    settling.node.hidden = !source && !shipments.isOpen();
    report.hidden = shipments.isOpen();
    draft.master = master?.name ?? draft.master;
    const doWithout = button("Go on without it", () => takeMaster(undefined), { className: "link" });
    if (!master) fill(masterNote, draft.master && notice("wary", `The item master ${draft.master} is gone, since a page keeps no file when it is loaded again. `,
      button("Choose it again", () => reveal({ option: "item_master" }), { className: "link" }), " ", doWithout));
    const isTable = source && !source.merge && (unread || (reading.columns?.length > 0 && reading.ignored_columns?.length > 0));
    const isAsked = !unread && reading?.warnings?.some(({ code }) => code === "shipments_merged");
    const splitting = isTable && !isAsked && element("p", { className: unread ? "notice" : "hint" },
      `Does ${source.file.name} hold several shipments? `, button("Make a job of each", () => split(source.file), { className: "link" }));
    if (unread) {
      const without = button(`Go on without ${unread}`, giveUp, { className: "link" });
      return fill(report, splitting, failure, notice("wary", `Nothing of ${unread} is in the table, so planning waits. `, without));
    }
    fill(report, reading && readingReport(draft, source && reveal), splitting,
      instances?.length > 0 && hint(`It makes a batch of ${instances.length + 1} jobs. The table has the first.`));
  }

  function readPasted(text) {
    const fields = { length_unit: draft.units.length, weight_unit: draft.units.weight };
    const merge = (before, added) => [...before.filter(isFilled), ...added];
    // Unlike a file of the same name, this is no new reading of the last list.
    asRead.delete(draft.reading?.name === PASTED && draft.reading.turn);
    return take({ file: new File([text], PASTED), merge: draft.items.some(isFilled) ? merge : undefined, fields });
  }

  return { nodes: [picker, masterNote, report, shipments.node, settling.node], shipments, review, readPasted, completeFromLibrary, goToReport: () => report.focus() };
}
