// Shows the page that the address names.

import { ROOT, address } from "./lib/address.js";
import { Problem, get } from "./lib/api.js";
import { arrived } from "./lib/connection.js";
import { element, fill, heading, notice } from "./lib/dom.js";
import { reloadWhenBack, resumeCancels } from "./lib/live.js";
import { askForKey, offerToForgetKey } from "./pages/key-page.js";

const main = document.querySelector("main");

/** Only the scripts of the page that is asked for are loaded. */
async function showPage(server) {
  const [, section, id, part] = location.pathname.slice(ROOT.length).split("/");
  if (section === "batches") return (await arrived(import("./pages/batch-page.js"))).showBatch(main, id);
  if (section === "library") return (await arrived(import("./pages/library-page.js"))).showLibrary(main);
  if (section === "compare") return (await arrived(import("./pages/comparison-page.js"))).showComparison(main, id);
  if (section === "jobs" && part) return (await arrived(import("./pages/edit-page.js"))).showEditor(main, id);
  if (section === "jobs" && id) return (await arrived(import("./pages/job-page.js"))).showJob(main, id, server);
  if (section === "jobs") return (await arrived(import("./pages/jobs-page.js"))).showJobs(main);
  return (await arrived(import("./pages/new-plan-page.js"))).showNewPlan(main);
}

function showFailure({ status, message, mayPass }) {
  const title = heading(status === 404 ? "Not found" : "This page could not be shown");
  fill(main, title, notice("bad", message, mayPass && " This page keeps trying."), element("a", { href: address("/jobs") }, "See all jobs"));
  if (mayPass) reloadWhenBack();
}

async function start() {
  [...document.querySelector("nav").querySelectorAll("a")]
    .find((link) => link.pathname === location.pathname)
    ?.setAttribute("aria-current", "page");
  resumeCancels();
  const server = await get("/v1/server");
  if (server.needs_key) {
    await askForKey(main);
    offerToForgetKey();
  }
  if (server.flower_url) {
    Object.assign(document.getElementById("flower"), { href: server.flower_url, hidden: false });
  }
  await showPage(server);
}

start().catch((error) => {
  showFailure(error);
  if (!(error instanceof Problem)) throw error;
});
