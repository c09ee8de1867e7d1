// Asks which kinds of container to compare, and plans the same cargo in each as a batch.

import { CONTAINERS, PALLETS, costLabel, inGroups } from "../equipment/equipment-kinds.js";
import { ownName, remembered } from "../equipment/own-equipment.js";
import { address } from "../lib/address.js";
import { submitJson } from "../lib/api.js";
import { actions, button, element, fill, hint, notice } from "../lib/dom.js";
import { boundField, convertedFields, isValid } from "../lib/fields.js";
import { leaveFor, whileBusy } from "../lib/live.js";
import { LONGEST_NAME } from "../lib/words.js";
import { equipmentLine } from "./draft-request.js";
import { requestFaults } from "./request-faults.js";

const COST = { path: "cost", label: "Cost", kind: "number" };

/** The request's own kinds, then the remembered ones and the presets that are not among them. */
function kindsOnOffer({ containers, units }, presets) {
  const textOf = (line) => (line.id !== line.preset && line.id)
    || `${presets.find(({ name }) => name === line.preset)?.description ?? ownName({ ...line, units })}${line.rate ? " as groupage" : ""}`;
  const own = remembered(CONTAINERS).map((line, _, all) =>
    equipmentLine({ ...line, id: line.id && ownName(line, all) }, CONTAINERS, units, presets));
  const vehicles = inGroups(presets.filter((preset) => !PALLETS.offers(preset))).flatMap(([, members]) => members).map(({ name }) => ({ preset: name }));
  const kinds = containers.map((line) => ({ line: { ...line }, text: textOf(line), isChosen: true }));
  for (const line of [...own, ...vehicles]) {
    if (kinds.every(({ text }) => text !== textOf(line))) kinds.push({ line, text: textOf(line), isChosen: false });
  }
  return kinds;
}

export function offerComparison(request, presets) {
  const rows = kindsOnOffer(request, presets).map(({ line, text, isChosen }) => ({
    line,
    text,
    tick: element("input", { type: "checkbox", checked: isChosen }),
    cost: boundField(line, { ...COST, properties: { ariaLabel: `${costLabel(line)} ${text}`, placeholder: costLabel(line) } }).control,
  }));
  const verdict = element("div", { role: "alert" });
  const submitter = element("button", { className: "primary" }, "Compare");
  const dialog = element("dialog", { ariaLabel: "Compare containers", onclose: () => dialog.remove() }, element(
    "form",
    { onsubmit: submit, noValidate: true },
    element("h2", {}, "Compare containers"),
    hint("The same cargo is planned in each kind that you tick, with as many as it needs. Costs are optional."),
    element("div", { className: "kinds" }, rows.map(({ tick, text, cost }) => [element("label", {}, tick, text), cost])),
    verdict,
    actions(button("Cancel", () => dialog.close()), submitter),
  ));

  function jobIn({ line, text }) {
    const id = line.id ?? line.preset ?? text;
    const container = { ...line, ...convertedFields(line, [COST], request.units, request.units), id, quantity: undefined };
    return { ...request, name: `${request.name?.slice(0, LONGEST_NAME) ?? "Cargo"} in ${id}`, containers: [container] };
  }

  async function send(chosen) {
    if (!(await isValid(submitter.form))) return;
    const jobs = chosen.map(jobIn);
    const kinds = jobs.map(({ containers: [{ id }] }) => id).join(" or ");
    const name = `${request.name ?? "Cargo"} in ${kinds}`.slice(0, LONGEST_NAME);
    const batch = await submitJson("/v1/batches", { name, jobs, comparison: true });
    dialog.close();
    await leaveFor(address(`/compare/${batch.id}`));
  }

  function submit(event) {
    event.preventDefault();
    const chosen = rows.filter(({ tick }) => tick.checked);
    if (chosen.length < 2) return fill(verdict, notice("wary", "Tick at least two kinds."));
    return whileBusy(submitter, () => send(chosen), (problem) => fill(verdict, requestFaults(problem, request)));
  }

  document.body.append(dialog);
  dialog.showModal();
}
