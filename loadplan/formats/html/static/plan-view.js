// The view of a plan. It needs Plotly's bundle, elements.js, advice.js and plan-scene.js. Users' text
// goes into text nodes only, and Plotly, which would read it as markup, is never given any.
"use strict";

globalThis.loadplanView = (() => {
  const { number, rounded, percent, sizes, tag, button, pagedTable } = loadplanElements;
  const { CAVEAT, placesOf, action, where, countPlaces, splitWarnings } = loadplanAdvice;
  const { PALETTE, paintOf, picture, overlay, fittingScale, layout, scaleOf, firstCamera, turnedEye } = loadplanScene;
  const REASONS = {
    no_space: "No space left",
    too_large: "Too large for any container",
    too_heavy: "Over the payload",
    door: "Does not pass the door or its header",
  };
  const RULES = {
    axles: "Over an axle's limit",
    max_offset: "Would put the load off balance",
  };
  const SAID_BY_THE_REASON = [undefined, "max_weight"];
  const METRES = { mm: 0.001, cm: 0.01, dm: 0.1, m: 1, in: 0.0254, ft: 0.3048 };
  // Nobody pays for a pallet or a parcel by the loading metre. plan_summary.py has the same.
  const SHORTEST_VEHICLE_METRES = 2.5;
  const MOST_LABELS = 20;

  function whyLeft({ reason, rule }) {
    const words = REASONS[reason] ?? reason;
    return RULES[rule] ?? ([...SAID_BY_THE_REASON, reason].includes(rule) ? words : `${words}, given ${rule}`);
  }
  const LONGEST_LEGEND = 36;
  const PLAY_MS = 12000;
  const KEY_MOVES = {
    ArrowLeft: { turn: 0.2 }, ArrowRight: { turn: -0.2 },
    ArrowUp: { tilt: 0.15 }, ArrowDown: { tilt: -0.15 },
    "+": { closer: 1.2 }, "=": { closer: 1.2 }, "-": { closer: 1 / 1.2 },
  };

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

  function warningList({ warnings }) {
    const { first, rest } = splitWarnings(warnings);
    const note = ({ message }) => tag("p", { className: "pv-warning" }, message);
    if (!rest.length) return first.map(note);
    const more = tag("details", { className: "pv-more" }, tag("summary", {}, `${number(rest.length)} more like these`));
    for (const warning of rest) more.append(note(warning));
    return [...first.map(note), more];
  }

  /** A container's figures in words. One that the plan does not state is null or undefined. */
  function loadFacts(container, units) {
    const { weight, max_weight, centre_of_gravity: centre, axle_loads: axles, loading_metres, securing } = container;
    const isVehicle = container.length * METRES[units.length] >= SHORTEST_VEHICLE_METRES;
    const payload = max_weight === null ? "" : ` of ${rounded(max_weight)}`;
    return {
      weight: `${rounded(weight)}${payload} ${units.weight}`,
      centre: `${rounded(centre.x)} ${units.length} from the front, `
        + `${rounded(centre.y)} from the left, ${rounded(centre.z)} up`,
      axles: axles && `front ${rounded(axles.front)}, rear ${rounded(axles.rear)} ${units.weight}`,
      metres: isVehicle && typeof loading_metres === "number" ? rounded(loading_metres) : null,
      securing: securing && countPlaces(securing),
    };
  }

  function containerTable({ containers, units }, choose) {
    const facts = new Map([...new Set(containers)].map((container) => [container, loadFacts(container, units)]));
    const columns = Object.entries({
      metres: "Loading metres", weight: "Weight", centre: "Centre of gravity", axles: "Axle loads", securing: "To secure",
    }).filter(([fact]) => [...facts.values()].some((each) => each[fact]));
    const headers = ["Container", "Fill", ...columns.map(([, header]) => header)];
    const choices = new Map();
    let chosen = 0;
    const mark = () => choices.forEach((choice, index) => {
      choice.ariaPressed = String(index === chosen);
    });
    return pagedTable(headers, containers.length, (index) => {
      const { id, utilisation } = containers[index];
      choices.set(index, button(`${index + 1} · ${id}`, () => {
        chosen = index;
        mark();
        choose(index);
      }));
      mark();
      const bar = tag("progress", { value: utilisation, ariaHidden: "true" });
      return [choices.get(index), tag("span", {}, bar, percent(utilisation)),
        ...columns.map(([fact]) => facts.get(containers[index])[fact] ?? (fact === "axles" ? "not given" : ""))];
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

  function securingList(places, containerNumber, unit, showPlace) {
    if (!places.length) return [];
    const cellsOf = (index) => {
      const place = places[index];
      const swatch = tag("i");
      swatch.style.background = paintOf(place);
      const show = button(`After box ${number(place.due)}`, () => showPlace(place));
      return [tag("span", {}, swatch, place.label), action(place).join(" "), where(place, unit), show];
    };
    return [tag("h3", {}, `To secure in container ${containerNumber}: ${countPlaces(places)}`),
      tag("p", {}, `${CAVEAT} Labels show through boxes, so a place may lie behind them.`),
      pagedTable(["Place", "What to do", "Where", "Show"], places.length, cellsOf)];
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
    const showsPlaces = tag("input", { type: "checkbox", checked: true, onchange: redraw });
    const toggle = tag("label", {}, showsPlaces, " Show gaps and faces");
    const securing = tag("section", { className: "pv-securing" });
    const colours = new Map();
    let container, boxes, places, picked, drawn, marked, drawnWidth, frame, playing, listening;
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

    function describePlace(place) {
      details.textContent = `${place.label}: ${action(place).join(" ")} · ${where(place, units.length)}`;
    }

    /** Takes the load back to when the place falls due, and looks from its side: boxes may hide it. */
    function showPlace(place) {
      pause();
      picked = place;
      camera = firstCamera(2 * place.y + place.dy > container.width);
      slider.value = place.due;
      showsPlaces.checked = true;
      scene.scrollIntoView({ block: "nearest" });
      redraw();
    }

    async function draw() {
      const count = slider.valueAsNumber;
      counter.textContent = `${number(count)} of ${number(boxes.length)} boxes`;
      if (picked?.due !== count) picked = null;
      if (picked) describePlace(picked);
      else if (count && count < boxes.length) describe(count - 1);
      else details.textContent = "Drag or use the arrow keys to turn, scroll or + and − to zoom. Point at a box for details.";
      drawn = picture(container, boxes.slice(0, count), colourOf);
      const due = showsPlaces.checked ? places.filter((place) => place.due <= count) : [];
      const labelled = due.filter((place) => (picked ? place === picked : due.length <= MOST_LABELS));
      marked = overlay(container, due);
      drawnWidth = scene.clientWidth;
      const size = { width: scene.clientWidth, height: scene.clientHeight };
      await Plotly.react(scene, due.length ? [drawn.trace, marked.trace] : [drawn.trace],
        { ...layout(container, camera, zoom * fit(), labelled), ...size },
        { displayModeBar: false, plotGlPixelRatio: Math.max(1, devicePixelRatio) });
      Object.assign(scene.dataset, { boxes: count, places: due.length });
      if (listening) return;
      listening = true;
      scene.on("plotly_hover", ({ points: [{ curveNumber, pointNumber }] }) => {
        if (curveNumber && pointNumber in marked.owners) describePlace(marked.owners[pointNumber]);
        if (!curveNumber && pointNumber in drawn.owners) describe(drawn.owners[pointNumber]);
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
      places = placesOf(container, boxes);
      picked = null;
      toggle.hidden = !places.length;
      securing.replaceChildren(...securingList(places, index + 1, units.length, showPlace));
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
      tag("div", { className: "pv-controls" }, title, toggle,
        stops.size ? tag("label", {}, "Colour by ", colouring) : null, reset),
      scene, details, tag("div", { className: "pv-controls" }, play, slider, counter), legend, securing);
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
    const view = tag("div", { className: "plan-view" }, totals(plan), ...warningList(plan));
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

  return { show, loadFacts, whyLeft };
})();
