// Where a packing list, a file of several shipments or an item master is chosen, or a file dropped.

import { download, send } from "../lib/api.js";
import { actions, button, element, fill } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";

function chooser(text, onPick) {
  const input = element("input", { type: "file", hidden: true });
  input.oninput = (event) => event.stopPropagation();
  input.onchange = () => {
    if (input.files[0]) onPick(input.files[0]);
    input.value = ""; // So that the same file can be chosen again once it is mended.
  };
  return [button(text, () => input.click()), input];
}

export function filePicker({ onList, onShipments, onMaster }) {
  const example = async () => onList(new File([await (await send("/web/example.csv")).blob()], "example.csv"));
  const question = element("div", { role: "status", className: "actions" });
  const zone = element(
    "div",
    { className: "drop-zone" },
    element("span", { className: "of-table" }, "Type below, paste rows from a spreadsheet, or drop a packing list here."),
    actions(
      chooser("Choose a file", onList),
      chooser("Split a file of shipments", onShipments),
      chooser("Choose an item master", onMaster),
      actionButton("Try the example", example),
      actionButton("↓ Template", () => download("/v1/template.xlsx"), { ariaLabel: "Download Template" }),
    ),
    question,
  );

  /** Two files are an order and its item master. */
  function askWhichIsMaster(files) {
    const take = (master) => {
      fill(question);
      onMaster(master);
      onList(files.find((file) => file !== master));
    };
    fill(question, "Which is the item master, with the articles' sizes?", files.map((file) => button(file.name, () => take(file))));
    question.querySelector("button").focus();
  }

  // The whole page takes a drop, or a near miss would leave it for the file.
  document.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add("ready");
  };
  document.ondragleave = () => zone.classList.remove("ready");
  document.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove("ready");
    const files = [...event.dataTransfer.files];
    fill(question, files.length > 2 && "Nothing was read. Drop one file, or an order with its item master.");
    if (files.length === 1) onList(files[0]);
    if (files.length === 2) askWhichIsMaster(files);
  };
  return zone;
}
