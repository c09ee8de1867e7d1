// Takes the cargo table's place while a file holds several shipments, and makes a job of each.
//
// The draft keeps only the columns that were chosen, as `split`. The file's lines stay out of it.

import { faultReport, readingReport } from "../cargo/reading-report.js";
import { CONTAINERS, PALLETS } from "../equipment/equipment-kinds.js";
import { library } from "../equipment/own-equipment.js";
import { optionsOf } from "../jobs/draft-request.js";
import { Problem, post } from "../lib/api.js";
import { button, element, empty, fill, hint, labelled, notice } from "../lib/dom.js";
import { count, number } from "../lib/words.js";
import { columnChoice } from "./column-choice.js";
import { equipmentTexts } from "./equipment-text.js";
import { jobList, summaryOf } from "./job-list.js";
import { isOfMissingContainer, missingContainers } from "./missing-containers.js";
import { headersIn, submitShipments } from "./upload.js";

// Only a first choice, which the user sees and may change.
const TRUCK_HEADER = /^(truck|vehicle|trailer|equipment)( type)?$|^container type$/i;

/**
 * `page` is as in new-plan-page.js. `settings()` gives the fields that say how a file is read, its item master
 * among them, and `reveal(remedy)` leads to their controls.
 */
export function shipmentsSection(page, { settings, reveal }) {
  const { draft } = page;
  const [shipment, truck] = [columnChoice("Shipment column", "Choose…", choose), columnChoice("Truck column", "None: use the containers chosen below", choose)];
  const times = Object.entries({ not_before: "Start no earlier than", finish_by: "Finish by" })
    .map(([name, label]) => labelled(label, element("input", { type: "datetime-local", name })));
  const [title, report] = [element("p", { className: "notice" }), element("div", { ariaLive: "polite", tabIndex: -1 })];
  const [columns, jobs] = [element("div", { className: "toolbar" }, shipment.nodes, truck.nodes), element("div")];
  const node = element("div", { className: "shipments", hidden: true }, title, columns, report, jobs);
  const schedule = element("div", { className: "fields schedule", hidden: true }, times, hint("Optional. With an end, searches are shortened so that every job has a plan by then."));
  const missing = missingContainers(page);
  let file, headers, found, lacksContainers;
  let turn = 0;

  function formOf(entries) {
    const form = new FormData();
    for (const [name, value] of [["file", file], ...settings(), ...entries]) if (value !== undefined) form.append(name, value);
    return form;
  }

  const columnFields = () => [["split_by", shipment.value()], ["column", truck.value() ? `container=${truck.value()}` : undefined]];

  function choose() {
    draft.split = { shipment: shipment.value(), truck: truck.value() };
    read();
  }

  function refusal(problem) {
    if (!(problem instanceof Problem)) return notice("bad", "The file cannot be read any more. Choose it again.");
    const others = problem.faults.filter((fault) => !isOfMissingContainer(fault));
    lacksContainers = others.length < problem.faults.length;
    return [
      missing(problem.faults.filter(isOfMissingContainer)),
      (others.length > 0 || !lacksContainers) && faultReport({ message: problem.message, faults: others }, file.name, reveal),
      problem.mayPass && button("Try again", () => read()),
    ];
  }

  async function readFile(mine) {
    if (!headers) {
      const listed = await headersIn(formOf);
      if (mine !== turn) return;
      headers = listed;
      shipment.offer(headers, draft.split?.shipment);
      truck.offer(headers, draft.split?.truck ?? headers.find((header) => TRUCK_HEADER.test(header)));
      columns.hidden = false;
    }
    if (!shipment.value()) return fill(report, hint("Choose the column that names each row's shipment. Each name becomes a job."));
    // LAFF needs no container, so that those in the answer are the file's own.
    const equipment = [["algorithm", "laff"], ["pallet", draft.pallets.length ? PALLETS.usual : undefined]];
    const { requests, reading } = await post("/v1/convert", formOf([...columnFields(), ...equipment]));
    if (mine !== turn) return;
    found = { reading, list: jobList(requests.map(summaryOf), reading.units, draft) };
    fill(report, readingReport({ reading: { ...reading, name: file.name }, items: [] }, reveal));
    fill(jobs, found.list.node);
  }

  /** With `hasOtherHeaders`, another sheet or file may be meant. */
  function read(hasOtherHeaders = false) {
    const mine = ++turn;
    [found, lacksContainers] = [undefined, false];
    if (hasOtherHeaders) headers = undefined;
    columns.hidden = !headers;
    fill(jobs);
    fill(report, empty("Reading…"));
    page.changed();
    return page.whileReading(readFile(mine).catch((error) => mine === turn && fill(report, refusal(error))).finally(page.changed));
  }

  /** `column` is the header of the shipments, if it is known. */
  async function open(picked, column = undefined) {
    file = picked;
    if (column) draft.split = { ...draft.split, shipment: column };
    fill(title, `${file.name} holds several shipments, and becomes a batch with a job for each. `, button("Back to the cargo table", close, { className: "link" }));
    node.hidden = schedule.hidden = false;
    page.showMode();
    await read(true);
    if (document.activeElement === document.body) shipment.focus();
  }

  function close() {
    [file, found, lacksContainers, turn] = [undefined, undefined, false, turn + 1];
    node.hidden = schedule.hidden = true;
    fill(report);
    fill(jobs);
    page.showMode();
  }

  /** Gives the words for the totals and for the button. */
  function review() {
    found?.list.review();
    if (!found) return { totals: "No jobs yet", action: "Plan the shipments" };
    const { shipments, boxes, lines, weight, units } = found.reading;
    const totals = [count(shipments, "job"), `${count(boxes, "box", "boxes")} on ${count(lines, "line")}`, `${number(weight)} ${units.weight}`];
    return { totals: totals.join(" · "), action: `Plan ${count(shipments, "job")}` };
  }

  /** If not, it leads to what is left to settle. */
  function isReady() {
    if (!found) (headers && !shipment.value() ? shipment : report).focus();
    return Boolean(found);
  }

  function submit() {
    return submitShipments(formOf([
      ...columnFields(),
      ...(found.list.usesChosenContainers ? equipmentTexts(draft, CONTAINERS) : []).map((text) => ["container", text]),
      ...equipmentTexts(draft, PALLETS).map((text) => ["pallet", text]),
      ...Object.entries({ ...optionsOf(draft), name: draft.batchName, priority: draft.priority }).filter(([, value]) => value !== null),
      ...times.filter(({ control }) => control.value).map(({ control }) => [control.name, new Date(control.value).toISOString()]),
    ]), draft);
  }

  library.addEventListener("change", () => lacksContainers && read().then(() => report.focus()));
  return { node, schedule, isOpen: () => Boolean(file), needsContainers: () => found?.list.usesChosenContainers ?? !(file && truck.value()), open, close, read, review, isReady, submit };
}
