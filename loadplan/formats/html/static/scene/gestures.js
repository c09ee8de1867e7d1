// Turns the mouse, fingers and keys into moves of the camera. The wheel alone and an upright swipe
// are left to the browser, so that the page can always be scrolled.

import { turned, shifted, zoomed } from "./camera.js";

const RADIANS_PER_PIXEL = 0.008;
const LONGEST_TAP = 6; // in pixels
const KEY_PIXELS = 24;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS = { "+": 1.25, "=": 1.25, "-": 0.8 };

const dragged = (camera, right, down, slides) =>
  (slides ? shifted(camera, right, down) : turned(camera, -right * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL));

/**
 * `move` gets a function from the camera to the next one. `point` gets the point in `element` that
 * is pointed at or tapped, or null, and `pick` one that is clicked or tapped. `reset`
 * is called for the first view.
 */
export function listen(element, { move, point, pick, reset }) {
  const pressed = new Map();
  let travelled = 0;

  function pointOf({ clientX, clientY }) {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
  const fromTheMiddle = (at) => [at[0] - element.clientWidth / 2, at[1] - element.clientHeight / 2];

  /** One finger goes from `before` to `now`, while the `other` stays on what it touches. */
  function pinch(before, now, other) {
    const [was, is] = [before, now].map(([right, down]) => Math.max(1, Math.hypot(right - other[0], down - other[1])));
    const between = fromTheMiddle([(before[0] + other[0]) / 2, (before[1] + other[1]) / 2]);
    move((camera) => shifted(zoomed(camera, is / was, between), (now[0] - before[0]) / 2, (now[1] - before[1]) / 2));
  }

  element.onpointerdown = (event) => {
    if (event.button) return;
    travelled = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, pointOf(event));
    element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    const [before, now] = [pressed.get(event.pointerId), pointOf(event)];
    if (!before) return point(now);
    const [right, down] = [now[0] - before[0], now[1] - before[1]];
    pressed.set(event.pointerId, now);
    travelled += Math.hypot(right, down);
    if (travelled <= LONGEST_TAP) return;
    const other = [...pressed.values()].find((each) => each !== now);
    if (other) pinch(before, now, other);
    // The start of a swipe that scrolls arrives here too, and must not tilt the view.
    else if (event.pointerType !== "touch") move((camera) => dragged(camera, right, down, event.shiftKey));
    else if (Math.abs(right) > Math.abs(down)) move((camera) => dragged(camera, right, 0, false));
  };
  element.onpointerup = (event) => {
    if (pressed.delete(event.pointerId) && travelled <= LONGEST_TAP) pick(pointOf(event));
  };
  element.onpointercancel = (event) => pressed.delete(event.pointerId);
  // A lifted finger leaves too, and what it tapped should stay described.
  element.onpointerleave = (event) => event.pointerType === "touch" || point(null);
  element.onblur = () => point(null);
  element.addEventListener("touchmove", (event) => {
    if (event.targetTouches.length > 1 && event.cancelable) event.preventDefault();
  }, { passive: false });
  // A pinch on a touchpad arrives as the wheel with Ctrl.
  element.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return point(null);
    event.preventDefault();
    const factor = Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 100);
    const fixed = fromTheMiddle(pointOf(event));
    move((camera) => zoomed(camera, factor, fixed));
  }, { passive: false });
  element.onkeydown = (event) => {
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[key]) move((camera) => dragged(camera, ARROWS[key][0] * KEY_PIXELS, ARROWS[key][1] * KEY_PIXELS, shiftKey));
    else if (ZOOM_KEYS[key]) move((camera) => zoomed(camera, ZOOM_KEYS[key]));
    else if (key === "0") reset();
    else if (key === "Escape") point(null);
    else return;
    event.preventDefault();
  };
}
