// Shows the page that the address names.

import { ROOT, address } from "./address.js";
import { Problem, get, key } from "./api.js";
import { showBatch } from "./batch-page.js";
import { element, fill, heading, notice } from "./dom.js";
import { showJob } from "./job-page.js";
import { showJobs } from "./jobs-page.js";
import { askForKey } from "./key-page.js";
import { showNewPlan } from "./new-plan-page.js";

const main = document.querySelector("main");

function showPage() {
  const [, section, id] = location.pathname.slice(ROOT.length).split("/");
  if (section === "batches") return showBatch(main, id);
  if (section === "jobs") return id ? showJob(main, id) : showJobs(main);
  return showNewPlan(main);
}

function offerToForgetKey() {
  const onclick = () => {
    key.forget();
    location.reload();
  };
  Object.assign(document.getElementById("forget-key"), { onclick, hidden: false });
}

function showFailure({ status, message }) {
  const title = heading(status === 404 ? "Not found" : "This page could not be shown");
  fill(main, title, notice("bad", message), element("a", { href: address("/jobs") }, "See all jobs"));
}

async function start() {
  [...document.querySelector("nav").querySelectorAll("a")]
    .find((link) => link.pathname === location.pathname)
    ?.setAttribute("aria-current", "page");
  const server = await get("/v1/server");
  if (server.needs_key) {
    await askForKey(main);
    offerToForgetKey();
  }
  if (server.flower_url) {
    Object.assign(document.getElementById("flower"), { href: server.flower_url, hidden: false });
  }
  await showPage();
}

start().catch((error) => {
  showFailure(error);
  if (!(error instanceof Problem)) throw error;
});
