// A container and its boxes as Plotly's traces, layout and camera.
"use strict";

var loadplanScene = (() => {
  const PALETTE = ["#5b9bd5", "#f2a043", "#6dbb75", "#e2706b", "#a98bd0", "#edd35f",
    "#5fc4c0", "#f0a3c6", "#b08968", "#b5cf6b", "#a9c8ee", "#b4b9c0"];
  const INK = "#1c2733";
  const DOOR = "#c2410c";
  const FIRST_TURN = -1.0;
  const FIRST_TILT = 0.36;
  // A box's corner c is at the far end of x, y and z when c has the bit 1, 2 and 4.
  const TRIANGLES = [[0, 2, 1], [1, 2, 3], [4, 5, 6], [5, 7, 6], [0, 1, 4], [1, 5, 4],
    [2, 6, 3], [3, 6, 7], [0, 4, 2], [2, 4, 6], [1, 3, 5], [3, 7, 5]];
  const EDGE_PATH = [0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4];
  const AXES = [["x", "dx"], ["y", "dy"], ["z", "dz"]];

  /** The indexes of the first `count` boxes, less those walled in by boxes of their own size. */
  function inSight(boxes, count) {
    const key = (box, x = 0, y = 0, z = 0) =>
      `${box.x + x * box.dx} ${box.y + y * box.dy} ${box.z + z * box.dz} ${box.dx} ${box.dy} ${box.dz}`;
    const loaded = boxes.slice(0, count);
    const taken = new Set(loaded.map((box) => key(box)));
    const sides = [[0, 0, 1], [1, 0, 0], [0, 1, 0], [0, -1, 0], [-1, 0, 0], [0, 0, -1]];
    return [...loaded.keys()].filter((index) =>
      !sides.every((side) => taken.has(key(boxes[index], ...side))));
  }

  /** The corners of boxes as x, y and z arrays, each moved inwards by a share of its box. */
  function corners(boxes, order, inset) {
    return Object.fromEntries(AXES.map(([start, extent], axis) => [start, boxes.flatMap((box) => {
      const gap = inset * Math.min(box.dx, box.dy, box.dz);
      const [near, far] = [box[start] + gap, box[start] + box[extent] - gap];
      return order.map((corner) => (corner === null ? null : (corner >> axis) & 1 ? far : near));
    })]));
  }

  const lines = (points, color, width) =>
    ({ type: "scatter3d", mode: "lines", hoverinfo: "skip", line: { color, width }, ...points });

  function boxTraces(boxes, colourOf) {
    const [i, j, k] = [0, 1, 2].map((vertex) =>
      boxes.flatMap((_, box) => TRIANGLES.map((triangle) => 8 * box + triangle[vertex])));
    const mesh = {
      // The faces lie a little inside the edges, which they would otherwise hide in places.
      type: "mesh3d", ...corners(boxes, [0, 1, 2, 3, 4, 5, 6, 7], 0.02), i, j, k,
      intensity: boxes.flatMap((box) => Array(8).fill(colourOf(box))),
      colorscale: PALETTE.map((colour, index) => [index / (PALETTE.length - 1), colour]),
      cmin: 0, cmax: PALETTE.length - 1, showscale: false, hoverinfo: "none", flatshading: true,
      lighting: { ambient: 0.8, diffuse: 0.3, specular: 0, fresnel: 0, facenormalsepsilon: 0 },
    };
    return [mesh, lines(corners(boxes, [...EDGE_PATH, null], 0), INK, 1.5)];
  }

  function holdTraces({ length, width, height }) {
    const hold = { x: 0, y: 0, z: 0, dx: length, dy: width, dz: height };
    return [
      lines(corners([hold], EDGE_PATH, -0.002), "#7b8794", 2),
      lines(corners([hold], [1, 3, 7, 5, 1], -0.006), DOOR, 7),
    ];
  }

  /** The scale at which the first view fills a picture two units high and `shape` times as wide. */
  function fittingScale({ length, width, height }, shape) {
    const [sin, cos] = [Math.abs(Math.sin(FIRST_TURN)), Math.cos(FIRST_TURN)];
    const across = length * sin + width * cos;
    const up = height * Math.cos(FIRST_TILT) + (length * cos + width * sin) * Math.sin(FIRST_TILT);
    return 1.8 * Math.min(shape / across, 1 / up);
  }

  function layout({ length, width, height }, camera, scale) {
    const axis = (side) => ({ visible: false, showspikes: false, range: [-0.02 * side, 1.02 * side] });
    const door = { x: length, y: width / 2, z: 0, text: "Door", showarrow: false, xshift: 24,
      yshift: -14, font: { color: DOOR, size: 15 }, bgcolor: "#ffffffcc" };
    return {
      margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, paper_bgcolor: "#ffffff",
      scene: { xaxis: axis(length), yaxis: axis(width), zaxis: axis(height), camera,
        aspectmode: "manual", aspectratio: { x: scale * length, y: scale * width, z: scale * height },
        dragmode: "turntable", annotations: [door] },
    };
  }

  // Without perspective the eye's distance changes nothing, and from afar nothing is cut off.
  const eyeAt = (turn, tilt) => ({
    x: 30 * Math.cos(tilt) * Math.cos(turn),
    y: 30 * Math.cos(tilt) * Math.sin(turn),
    z: 30 * Math.sin(tilt),
  });
  const firstCamera = () => ({ eye: eyeAt(FIRST_TURN, FIRST_TILT), projection: { type: "orthographic" } });
  const turnedEye = ({ x, y, z }, turn, tilt) => eyeAt(Math.atan2(y, x) + turn,
    Math.max(-1.5, Math.min(1.5, Math.atan2(z, Math.hypot(x, y)) + tilt)));

  return { PALETTE, inSight, boxTraces, holdTraces, fittingScale, layout, firstCamera, turnedEye };
})();
