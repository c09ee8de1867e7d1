// Where a file is dropped or chosen, or the example taken.

import { send } from "./api.js";
import { actions, button, element, hint } from "./dom.js";
import { actionButton } from "./live.js";

export function filePicker(onPick) {
  const input = element("input", { type: "file", hidden: true });
  const caption = element("strong", {}, "Drop a packing list here");
  const zone = element(
    "div",
    { className: "drop-zone" },
    caption,
    hint("CSV, Excel or ODS, a JSON request, classic text or thpack"),
    actions(button("Choose a file", () => input.click()), actionButton("Try the example", example)),
    input,
  );

  function pick(file) {
    if (!file) return;
    caption.textContent = file.name;
    onPick(file);
  }

  async function example() {
    pick(new File([await (await send("/web/example.csv")).blob()], "example.csv"));
  }

  input.onchange = (event) => {
    event.stopPropagation();
    pick(input.files[0]);
    input.value = ""; // So that the same file can be chosen again once it is mended.
  };
  // The whole page takes a drop, or a near miss would leave it for the file.
  document.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add("ready");
  };
  document.ondragleave = () => zone.classList.remove("ready");
  document.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove("ready");
    pick(event.dataTransfer.files[0]);
  };
  return zone;
}
