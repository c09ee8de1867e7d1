// The view of a plan. It needs Plotly's bundle and plan-scene.js. Users' text goes into text
// nodes only, and Plotly, which would read it as markup, is never given any.
"use strict";

globalThis.loadplanView = (() => {
  const { PALETTE, picture, fittingScale, layout, scaleOf, firstCamera, turnedEye } = loadplanScene;
  const REASONS = {
    no_space: "No space left",
    too_large: "Too large for any container",
    too_heavy: "Over the payload",
    door: "Does not pass the door",
  };
  const RULES = {
    axles: "Over an axle's limit",
    max_offset: "Would put the load off balance",
  };
  const SAID_BY_THE_REASON = [undefined, "door", "max_weight"];
  const ROWS_PER_PAGE = 8;

  function whyLeft({ reason, rule }) {
    const words = REASONS[reason] ?? reason;
    return RULES[rule] ?? (SAID_BY_THE_REASON.includes(rule) ? words : `${words}, given ${rule}`);
  }
  const LONGEST_LEGEND = 36;
  const PLAY_MS = 12000;
  const KEY_MOVES = {
    ArrowLeft: { turn: 0.2 }, ArrowRight: { turn: -0.2 },
    ArrowUp: { tilt: 0.15 }, ArrowDown: { tilt: -0.15 },
    "+": { closer: 1.2 }, "=": { closer: 1.2 }, "-": { closer: 1 / 1.2 },
  };

  const numberFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
  const number = (value) => numberFormat.format(value);
  const rounded = (value) => number(Number(value.toFixed(value >= 100 ? 0 : 2)));
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  const sizes = (...lengths) => lengths.map(number).join(" × ");

  /** An element with these properties and children. A string among them stays text. */
  function tag(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children.filter((child) => child !== null));
    return element;
  }

  const button = (text, onclick) => tag("button", { type: "button", onclick }, text);

  /** A table that shows a few rows at a time, and builds only those. */
  function pagedTable(headers, count, cellsOf) {
    const body = tag("tbody");
    const place = tag("span");
    let first = 0;
    const turn = (rows) => {
      first += rows;
      const length = Math.min(ROWS_PER_PAGE, count - first);
      body.replaceChildren(...Array.from({ length }, (_, row) =>
        tag("tr", {}, ...cellsOf(first + row).map((cell) => tag("td", {}, cell)))));
      place.textContent = `${number(first + 1)} to ${number(first + length)} of ${number(count)}`;
      back.disabled = first === 0;
      next.disabled = first + length === count;
    };
    const back = button("Previous", () => turn(-ROWS_PER_PAGE));
    const next = button("Next", () => turn(ROWS_PER_PAGE));
    turn(0);
    const head = tag("tr", {}, ...headers.map((text) => tag("th", { scope: "col" }, text)));
    return tag("div", { className: "pv-table" }, tag("table", {}, tag("thead", {}, head), body),
      count > ROWS_PER_PAGE ? tag("div", { className: "pv-controls" }, back, next, place) : null);
  }

  function totals({ summary, containers, units }) {
    const weight = containers.reduce((sum, container) => sum + container.weight, 0);
    const hasCosts = summary.cost !== summary.containers;
    // The bound is on carrying the boxes loaded, so it cannot tell whether more would have fitted.
    const proven = summary.meets_lower_bound && summary.items_left === 0 ? " (optimal)" : "";
    const figures = [
      [hasCosts ? "Containers" : `Containers${proven}`, number(summary.containers)],
      ["Boxes loaded", number(summary.items_loaded)],
      ["Left behind", number(summary.items_left)],
      ["Fill", percent(summary.utilisation)],
      ["Weight", `${rounded(weight)} ${units.weight}`],
      ...(hasCosts ? [[`Cost${proven}`, number(summary.cost)]] : []),
    ];
    return tag("dl", { className: "pv-totals" }, ...figures.map(([name, value]) =>
      tag("div", {}, tag("dt", {}, name), tag("dd", {}, value))));
  }

  /** A container's weight, centre of gravity and axle loads, in words. */
  function loadFacts({ weight, max_weight, centre_of_gravity: centre, axle_loads: axles }, units) {
    const payload = max_weight === null ? "" : ` of ${rounded(max_weight)}`;
    return {
      weight: `${rounded(weight)}${payload} ${units.weight}`,
      centre: `${rounded(centre.x)} ${units.length} from the front, `
        + `${rounded(centre.y)} from the left, ${rounded(centre.z)} up`,
      axles: axles && `front ${rounded(axles.front)}, rear ${rounded(axles.rear)} ${units.weight}`,
    };
  }

  function containerTable({ containers, units }, choose) {
    const hasAxles = containers.some((container) => container.axle_loads);
    const headers = ["Container", "Fill", "Weight", "Centre of gravity"];
    const choices = new Map();
    let chosen = 0;
    const mark = () => choices.forEach((choice, index) => {
      choice.ariaPressed = String(index === chosen);
    });
    return pagedTable(hasAxles ? [...headers, "Axle loads"] : headers, containers.length, (index) => {
      const { id, utilisation } = containers[index];
      const { weight, centre, axles } = loadFacts(containers[index], units);
      choices.set(index, button(`${index + 1} · ${id}`, () => {
        chosen = index;
        mark();
        choose(index);
      }));
      mark();
      const bar = tag("progress", { value: utilisation, ariaHidden: "true" });
      const cells = [choices.get(index), tag("span", {}, bar, percent(utilisation)), weight, centre];
      return hasAxles ? [...cells, axles ?? "not given"] : cells;
    });
  }

  function leftovers({ unloaded }) {
    const cellsOf = (index) => {
      const left = unloaded[index];
      return [left.item, number(left.quantity), whyLeft(left)];
    };
    return tag("section", { className: "pv-leftovers" }, tag("h2", {}, "Left behind"),
      unloaded.length
        ? pagedTable(["Item", "Boxes", "Reason"], unloaded.length, cellsOf)
        : tag("p", {}, "Nothing. Every box is loaded."));
  }

  function legendEntries(boxes, groupOf, colourOf) {
    const groups = new Map();
    for (const box of boxes) {
      const name = groupOf(box);
      if (!groups.has(name)) groups.set(name, { colour: colourOf(box), count: 0 });
      groups.get(name).count += 1;
    }
    const entries = [...groups].slice(0, LONGEST_LEGEND).map(([name, { colour, count }]) => {
      const swatch = tag("i");
      swatch.style.background = PALETTE[colour];
      return tag("li", {}, swatch, name, tag("small", {}, number(count)));
    });
    const rest = groups.size - entries.length;
    return rest ? [...entries, tag("li", {}, `and ${number(rest)} more`)] : entries;
  }

  /** The 3D view with its controls. It draws one container at a time. */
  function viewer({ containers, units }, stops) {
    const title = tag("h3");
    const scene = tag("div", { className: "pv-scene", tabIndex: 0, role: "application",
      ariaLabel: "3D view. Arrow keys turn it, plus and minus zoom." });
    const details = tag("p", { className: "pv-details" });
    const legend = tag("ul", { className: "pv-legend", ariaLabel: "Legend" });
    const slider = tag("input", { type: "range", min: 0, ariaLabel: "Boxes loaded" });
    const counter = tag("span", { className: "pv-counter" });
    const play = button("Play", () => (playing ? pause() : start()));
    const colouring = tag("select", {}, new Option("item"), new Option("stop"));
    const colours = new Map();
    let container, boxes, drawn, drawnWidth, frame, playing, listening;
    let camera = firstCamera();
    let zoom = 1;

    const fit = () => fittingScale(container, scene.clientWidth / scene.clientHeight);
    const stopOf = (box) => `Stop ${stops.get(box.item) ?? 1}`;
    const groupOf = (box) => (colouring.value === "stop" ? stopOf(box) : box.item);
    const colourOf = (box) => {
      const group = groupOf(box);
      if (!colours.has(group)) colours.set(group, colours.size % PALETTE.length);
      return colours.get(group);
    };

    function describe(index) {
      const box = boxes[index];
      details.textContent = `Box ${number(index + 1)}: ${box.item} · `
        + `${sizes(box.dx, box.dy, box.dz)} ${units.length} · ${number(box.x)} from the front, `
        + `${number(box.y)} from the left, ${number(box.z)} up${stops.size ? ` · ${stopOf(box)}` : ""}`;
    }

    async function draw() {
      const count = slider.valueAsNumber;
      counter.textContent = `${number(count)} of ${number(boxes.length)} boxes`;
      if (count && count < boxes.length) describe(count - 1);
      else details.textContent = "Drag or use the arrow keys to turn, scroll or + and − to zoom. Point at a box for details.";
      drawn = picture(container, boxes.slice(0, count), colourOf);
      drawnWidth = scene.clientWidth;
      const size = { width: scene.clientWidth, height: scene.clientHeight };
      await Plotly.react(scene, [drawn.trace], { ...layout(container, camera, zoom * fit()), ...size },
        { displayModeBar: false, plotGlPixelRatio: Math.max(1, devicePixelRatio) });
      scene.dataset.boxes = count;
      if (listening) return;
      listening = true;
      scene.on("plotly_hover", ({ points: [{ pointNumber }] }) => {
        if (pointNumber in drawn.owners) describe(drawn.owners[pointNumber]);
      });
      scene.on("plotly_relayout", ({ "scene.camera": moved, "scene.aspectratio": ratio }) => {
        if (moved) camera = moved;
        if (ratio) zoom = scaleOf(container, ratio) / fit();
      });
    }

    function redraw() {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => scene.clientWidth && draw());
    }

    function recolour() {
      legend.replaceChildren(...legendEntries(boxes, groupOf, colourOf));
      redraw();
    }

    function pause() {
      playing = clearInterval(playing);
      play.textContent = "Play";
    }

    function start() {
      const from = slider.valueAsNumber % boxes.length;
      const began = performance.now();
      const msPerBox = Math.min(400, PLAY_MS / boxes.length);
      play.textContent = "Pause";
      playing = setInterval(() => {
        slider.value = from + Math.floor((performance.now() - began) / msPerBox);
        if (slider.valueAsNumber === boxes.length || !scene.isConnected) pause();
        redraw();
      }, 100);
    }

    function choose(index) {
      pause();
      container = containers[index];
      boxes = container.placements;
      slider.max = boxes.length;
      slider.value = boxes.length;
      title.textContent = `Container ${index + 1}: ${container.id}, `
        + `${sizes(container.length, container.width, container.height)} ${units.length}`;
      recolour();
    }

    slider.oninput = () => { pause(); redraw(); };
    colouring.onchange = () => { colours.clear(); recolour(); };
    scene.onkeydown = (event) => {
      if (!KEY_MOVES[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      const { turn = 0, tilt = 0, closer = 1 } = KEY_MOVES[event.key];
      camera = { ...camera, eye: turnedEye(camera.eye, turn, tilt) };
      zoom *= closer;
      redraw();
    };
    new ResizeObserver(() => scene.clientWidth !== drawnWidth && redraw()).observe(scene);
    const reset = button("Reset view", () => { camera = firstCamera(); zoom = 1; redraw(); });
    const element = tag("div", { className: "pv-viewer" },
      tag("div", { className: "pv-controls" }, title,
        stops.size ? tag("label", {}, "Colour by ", colouring) : null, reset),
      scene, details, tag("div", { className: "pv-controls" }, play, slider, counter), legend);
    return { element, choose };
  }

  /**
   * Draws a plan document in `element`, in place of what it held. `stops`, an object or a Map,
   * gives each item id's stop, which a plan does not say; with it, boxes can be coloured by stop.
   * `GET /v1/jobs/{id}/stops` answers with just this argument: `{stops: {id: stop}}`.
   */
  function show(element, plan, { stops = undefined } = {}) {
    // A browser has few WebGL contexts, so the last one is given back.
    element.querySelectorAll(".pv-scene").forEach((scene) => Plotly.purge(scene));
    const view = tag("div", { className: "plan-view" }, totals(plan),
      ...plan.warnings.map(({ message }) => tag("p", { className: "pv-warning" }, message)));
    element.replaceChildren(view);
    if (plan.containers.length) {
      const known = stops instanceof Map ? stops : new Map(Object.entries(stops ?? {}));
      const differing = new Set(known.values()).size > 1 ? known : new Map();
      const { element: viewed, choose } = viewer(plan, differing);
      view.append(tag("section", { className: "pv-containers" },
        tag("h2", {}, "Containers"), containerTable(plan, choose), viewed));
      choose(0);
    }
    view.append(leftovers(plan));
  }

  return { show, tag, number, percent, sizes, loadFacts, whyLeft };
})();
