// The kinds of container that a plan may use.

import { FROM_FILE, containerRow } from "./container-row.js";
import { rowList } from "./row-list.js";

const USUAL = "40hc";

export function containerPicker(presets, onChange) {
  let isChosen = false;
  const list = rowList({
    createRow: () => containerRow(presets, unusedPreset()),
    addText: "Add another kind",
    onAdd: changeRows,
    onRemove: changeRows,
  });
  const isFromFile = () => list.rows().every(({ kind }) => kind.value === FROM_FILE);

  function unusedPreset() {
    const names = [USUAL, ...presets.map(({ name }) => name)];
    return names.find((name) => !list.values().includes(name)) ?? USUAL;
  }

  function review() {
    const rows = list.rows();
    const context = { isAlone: rows.length === 1, hasCosts: rows.some((row) => row.hasCost()) };
    for (const row of rows) row.review(context);
    list.adder.hidden = context.isAlone && isFromFile();
  }

  function choose() {
    isChosen = true;
    review();
  }

  function changeRows() {
    choose();
    onChange();
  }

  /** Until the user chooses, a file that names its own containers keeps them. True on a change. */
  function suit(namesContainers) {
    const suited = namesContainers ? FROM_FILE : USUAL;
    if (isChosen || list.rows()[0].kind.value === suited) return false;
    list.rows()[0].kind.value = suited;
    review();
    return true;
  }

  const hasTerms = () => !isFromFile() && list.rows().some((row) => row.hasTerms());

  /** A request that was read with `values()` as its containers, with each row's terms added. */
  function withTerms(request) {
    const terms = list.rows().map((row) => row.terms(request.units));
    return { ...request, containers: request.containers.map((each, row) => ({ ...each, ...terms[row] })) };
  }

  list.add();
  review();
  list.node.addEventListener("change", choose);
  return { node: list.node, values: list.values, isFromFile, suit, hasTerms, withTerms };
}
