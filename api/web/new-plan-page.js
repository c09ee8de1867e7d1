// The form that turns a file into a job.

import { Problem, get, post } from "./api.js";
import { containerPicker } from "./container-picker.js";
import { card, element, empty, fill, heading, hint } from "./dom.js";
import { filePicker } from "./file-picker.js";
import { optionControls } from "./option-controls.js";
import { readingControls } from "./reading-controls.js";
import { faultReport, readingReport } from "./reading-report.js";

const FORMATS_WITH_CONTAINERS = ["json", "classic", "thpack"];

export async function showNewPlan(main) {
  const { presets } = await get("/v1/presets");
  const containers = containerPicker(presets, preview);
  const settling = readingControls(preview);
  const report = element("div", { ariaLive: "polite" });
  const submitter = element("button", { className: "primary", disabled: true }, "Plan the load");
  const form = element(
    "form",
    { className: "new-plan", onchange: preview, onsubmit: submit },
    card("1. Cargo", filePicker(take)),
    card("2. Containers", hint("The plan takes as many of each kind as it needs."), containers.node),
    card("3. Options", optionControls()),
    card("4. How the file was read", report, settling.node, submitter),
  );
  let file;
  let previews = 0;
  let isSubmitting = false;

  // Enter in these controls asks for a new reading, not yet for a plan.
  settling.node.onkeydown = (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    preview();
  };

  function take(picked) {
    file = picked;
    submitter.disabled = true;
    fill(report, empty("Reading the file…"));
    containers.suit(false);
    preview();
  }

  function fields() {
    const data = new FormData(form);
    data.append("file", file);
    for (const container of containers.values()) data.append("container", container);
    for (const column of settling.columns()) data.append("column", column);
    return data;
  }

  function showFaults(problem) {
    if (!(problem instanceof Problem)) throw problem;
    fill(report, faultReport(problem, settling.reveal));
    submitter.disabled = !problem.mayPass;
  }

  async function preview() {
    if (!file) return;
    const turn = ++previews;
    if (!form.checkValidity()) {
      submitter.disabled = false; // Pressing it points to the control at fault.
      return fill(report, empty("Complete the container's sizes and check the options."));
    }
    const answer = await post("/v1/convert", fields()).catch((error) => error);
    if (turn !== previews) return;
    if (answer instanceof Error) return showFaults(answer);
    if (containers.suit(FORMATS_WITH_CONTAINERS.includes(answer.reading.format))) return preview();
    fill(report, readingReport(answer, settling.reveal));
    submitter.disabled = false;
  }

  async function submit(event) {
    event.preventDefault();
    if (isSubmitting) return;
    isSubmitting = true;
    submitter.ariaBusy = "true";
    try {
      const accepted = await post("/v1/jobs/upload", fields());
      location.assign(`/${accepted.jobs ? "batches" : "jobs"}/${accepted.id}`);
    } catch (problem) {
      showFaults(problem);
    } finally {
      isSubmitting = false;
      submitter.ariaBusy = null;
    }
  }

  fill(report, empty("Choose a file to see its boxes, columns and units before anything is planned."));
  fill(main, heading("Plan a load"), form);
}
