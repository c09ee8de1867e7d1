// Where the 3D view looks from. There is no perspective, so equal boxes look equal anywhere.

const QUARTER = Math.PI / 2;
// In radians. A turn of 0 looks in through the door.
export const VIEWS = {
  "3D": { turn: -1, tilt: 0.36 },
  Side: { turn: -QUARTER, tilt: 0 },
  Top: { turn: -QUARTER, tilt: QUARTER },
  Door: { turn: 0, tilt: 0 },
};
// From nearer the door, earlier boxes do not hide a step's.
export const STEP_VIEW = { turn: -0.4, tilt: 0.27 };
const ZOOM = { least: 0.5, most: 40 };
const MARGIN = { across: 14, up: 24 }; // in pixels, for labels

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const dot = (one, other) => one[0] * other[0] + one[1] * other[1] + one[2] * other[2];

function axesOf({ turn, tilt }) {
  const [sin, cos, rise, level] = [Math.sin(turn), Math.cos(turn), Math.sin(tilt), Math.cos(tilt)];
  return { right: [-sin, cos, 0], down: [rise * cos, rise * sin, -level], eye: [level * cos, level * sin, rise] };
}

/** A camera that fills the picture with the cuboid `frame`. It keeps that scale when it is turned. */
export const aimed = (angles, frame) => ({ ...angles, fitted: angles, frame, zoom: 1, shift: [0, 0] });

export const turned = (camera, turn, tilt) =>
  ({ ...camera, turn: camera.turn + turn, tilt: clamp(camera.tilt + tilt, -QUARTER, QUARTER) });

export const shifted = (camera, right, down) => ({ ...camera, shift: [camera.shift[0] + right, camera.shift[1] + down] });

/** What lies at `fixed`, in pixels from the middle of the picture, stays there. */
export function zoomed(camera, factor, fixed = [0, 0]) {
  const zoom = clamp(camera.zoom * factor, ZOOM.least, ZOOM.most);
  return { ...camera, zoom, shift: fixed.map((at, axis) => at + (camera.shift[axis] - at) * zoom / camera.zoom) };
}

/**
 * How a camera maps the hold onto a picture. A unit along each of the hold's axes moves a point
 * by `right` and `down` pixels from `origin`, and by `eye` units toward the viewer.
 */
export function lensOf(camera, width, height) {
  const { x, y, z, dx, dy, dz } = camera.frame;
  const fitted = axesOf(camera.fitted);
  const span = (direction) => dot(direction.map(Math.abs), [dx, dy, dz]);
  const scale = camera.zoom
    * Math.min((width - 2 * MARGIN.across) / span(fitted.right), (height - 2 * MARGIN.up) / span(fitted.down));
  const axes = axesOf(camera);
  const [right, down] = [axes.right, axes.down].map((direction) => direction.map((part) => part * scale));
  const middle = [x + dx / 2, y + dy / 2, z + dz / 2];
  const origin = [width / 2 + camera.shift[0] - dot(right, middle), height / 2 + camera.shift[1] - dot(down, middle)];
  const project = (point) => [origin[0] + dot(right, point), origin[1] + dot(down, point)];
  // The axes whose faces are not seen edge on.
  const facing = [0, 1, 2].filter((axis) => Math.abs(axes.eye[axis]) > 1e-3);
  return { right, down, eye: axes.eye, origin, scale, facing, project, width, height };
}
