// Imports an item master, and shows what that added and changed, or why it was refused.

import { COLUMNS } from "../cargo/cargo-columns.js";
import { LABELS, fieldWords, readingControls } from "../cargo/reading-controls.js";
import { faultReport, readingReport } from "../cargo/reading-report.js";
import { Problem, post } from "../lib/api.js";
import { button, element, empty, fill, hint, notice, table } from "../lib/dom.js";
import { written } from "../lib/typed-text.js";
import { count, number } from "../lib/words.js";

const SETTINGS = ["length_unit", "weight_unit", "decimal", "sheet", "column"];

const labelOf = (field) => COLUMNS.find(({ key }) => key === field)?.label ?? fieldWords(field);

function valueWords(value) {
  if (value === null) return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "object" ? Object.values(value).join(", ") : written(value);
}

const folded = (title, open, ...content) => element("details", { open }, element("summary", {}, title), content);
const rest = (total, listed) => total > listed.length && hint(`And ${count(total - listed.length, "more article")}.`);

function outcome({ added, changed, unchanged, added_ids, changes }, name) {
  const rows = changes.flatMap(({ id, fields }) => Object.entries(fields).map(([field, values]) => [id, labelOf(field), ...values.map(valueWords)]));
  return [
    notice("good", `${name} is imported: ${count(added, "article")} added, ${number(changed)} changed, ${number(unchanged)} unchanged.`),
    changed > 0 && folded("Changed", true, table(["Article", "Field", "Was", "Is now"], rows), rest(changed, changes)),
    added > 0 && folded("Added", false, hint(added_ids.join(", ")), rest(added, added_ids)),
  ];
}

/** The form's controls, without those for a second file and for an order. */
function masterControls(onChange) {
  const controls = readingControls(onChange);
  for (const part of controls.node.querySelectorAll(".field, .row-list, .hint")) {
    const isWanted = SETTINGS.some((name) => part.firstChild?.textContent === LABELS[name]);
    if (!isWanted) part.remove();
  }
  controls.node.append(hint("Each change here imports the file again."));
  return controls;
}

/** Gives the `chooser` of a file, and the `node` for its report. `onImported` is called when the library may have changed. */
export function masterImport(onImported) {
  const report = element("div", { ariaLive: "polite" });
  const settling = masterControls(read);
  const node = element("section", { className: "card import", hidden: true }, element("h2", {}, "Import"), report, settling.node);
  const input = element("input", { type: "file", hidden: true, onchange: choose });
  let file;
  let turn = Promise.resolve();

  function choose() {
    const [chosen] = input.files;
    if (!chosen) return;
    // A mended file keeps its settings. Another must not inherit, say, a unit.
    if (chosen.name !== file?.name) settling.reset();
    file = chosen;
    input.value = "";
    read();
    node.scrollIntoView({ block: "nearest" });
  }

  function refusal(problem, name) {
    if (!(problem instanceof Problem)) throw problem;
    if (problem.mayPass) return notice("bad", `${problem.message} Either all of ${name} was imported, or none of it. Choose it again, which does no harm.`);
    return [faultReport(problem, name, settling.reveal), hint("The library is as it was.")];
  }

  async function upload(asked, settings) {
    const data = new FormData();
    for (const [name, value] of [["file", asked], ...settings]) data.append(name, value);
    fill(report, empty(`Importing ${asked.name}…`));
    fill(report, await post("/v1/library/items/upload", data).then(
      (answer) => [outcome(answer, asked.name), readingReport({ reading: { ...answer.reading, name: asked.name }, items: [] }, settling.reveal)],
      (problem) => refusal(problem, asked.name),
    ));
    report.scrollIntoView({ block: "nearest" });
    await onImported();
  }

  /** One at a time, so that the last settings are those that count. */
  function read() {
    const [asked, settings] = [file, settling.entries()];
    node.hidden = false;
    turn = turn.then(() => upload(asked, settings)).catch(reportError);
  }

  return { node, chooser: [button("Import an item master", () => input.click()), input] };
}
