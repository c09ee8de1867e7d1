// Starts plan.html: unpacks the embedded plan, shows it, and writes instructions when printed.
"use strict";

(() => {
  const byId = (id) => document.getElementById(id);
  const { plan, loads, items, ticksPerUnit } = JSON.parse(byId("data").textContent);

  /** A load's boxes, with lengths in ticks divided by `divisor`. */
  const boxesOf = (load, divisor) => load.items.map((item, box) => {
    const [[x, y, z], [dx, dy, dz]] = [load.corners, load.extents].map((ticks) =>
      ticks.slice(3 * box, 3 * box + 3).map((length) => length / divisor));
    return { item: items[item].id, x, y, z, dx, dy, dz };
  });

  for (const load of loads) {
    load.numbers = [];
    Object.defineProperty(load, "placements", { get: () => boxesOf(load, ticksPerUnit) });
  }
  plan.containers = plan.containers.map((load, index) => {
    loads[load].numbers.push(index + 1);
    return loads[load];
  });

  const hasStops = items.some((item) => item.stop !== items[0].stop);
  const stops = new Map(hasStops ? items.map((item) => [item.id, item.stop]) : []);
  loadplanView.show(byId("plan"), plan, { stops });

  byId("print").onclick = () => print();
  addEventListener("beforeprint", () => {
    const itemsById = new Map(items.map((item) => [item.id, item]));
    loadplanInstructions.write(byId("instructions"), plan, loads, itemsById, stops);
  }, { once: true });
})();
