// Moves cargo with the pointer. A drag that starts on a box is the editor's, and any other is the camera's.

const LONGEST_CLICK = 5; // in pixels
const SNAP = 10; // in pixels
/** From lower than this, the floor is seen too nearly edge on to point at. */
const LEAST_RISE = 0.15;

/** The point that is drawn at `at`, and has this `value` along the axis of index `fixed`. */
function unproject({ right, down, origin }, at, fixed, value) {
  const [one, other] = [0, 1, 2].filter((axis) => axis !== fixed);
  const [across, up] = [at[0] - origin[0] - right[fixed] * value, at[1] - origin[1] - down[fixed] * value];
  const area = right[one] * down[other] - right[other] * down[one];
  const point = [value, value, value];
  point[one] = (across * down[other] - up * right[other]) / area;
  point[other] = (up * right[one] - across * down[one]) / area;
  return { x: point[0], y: point[1], z: point[2] };
}

/** `targets` is a WeakMap from each element that cargo can be dropped on to what is then done. Gives a function that starts the drag of a waiting piece. */
export function dragging(editor, { scene, boxAt }, targets) {
  const stage = scene.element;

  function pointOf({ clientX, clientY }) {
    const { left, top } = stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** Gives a function that moves what is carried after the pointer, which holds it where it was `grabbed` or else by its middle. */
  function follower(grabbed) {
    const { bundle: first, spot: start } = editor.carried;
    const held = scene.lens().project([start.x + first.dx / 2, start.y + first.dy / 2, start.z]);
    const offset = grabbed ? [grabbed[0] - held[0], grabbed[1] - held[1]] : [0, 0];
    let level = start.z;
    return (pointer) => {
      const [lens, { room, bundle, spot }] = [scene.lens(), editor.carried];
      const base = lens.project([bundle.dx / 2, bundle.dy / 2, 0]);
      const corner = [0, 1].map((side) => pointer[side] - offset[side] - base[side] + lens.origin[side]);
      const reach = SNAP / lens.scale;
      if (Math.abs(lens.eye[2]) < LEAST_RISE) {
        const depth = Number(Math.abs(lens.eye[1]) > Math.abs(lens.eye[0]));
        const wanted = unproject(lens, corner, depth, depth ? spot.y : spot.x);
        return editor.moveTo(room.nearby(bundle, { ...wanted, z: room.rest(bundle, wanted).z }, reach));
      }
      const placeAt = (z) => unproject(lens, corner, 2, z);
      const steady = room.sighted(bundle, placeAt, reach);
      level = steady?.z ?? level;
      editor.moveTo(steady ?? room.nearby(bundle, placeAt(level), reach));
    };
  }

  /** `lift` is called once the press has become a drag, and gives the point that was grabbed, if any. */
  function track(press, lift, onClick = () => {}) {
    const [from, ending] = [pointOf(press), new AbortController()];
    const listen = (type, act) => addEventListener(type, (event) => event.pointerId === press.pointerId && act(event), { capture: true, signal: ending.signal });
    const under = ({ clientX, clientY }) => document.elementFromPoint(clientX, clientY);
    let follow;
    listen("pointermove", (event) => {
      event.stopPropagation();
      const at = pointOf(event);
      if (!follow && Math.hypot(at[0] - from[0], at[1] - from[1]) > LONGEST_CLICK) {
        const grabbed = lift();
        if (!editor.carried) return ending.abort();
        follow = follower(grabbed);
        scene.point(null);
        stage.focus({ preventScroll: true });
      }
      if (follow && editor.carried) follow(at);
    });
    listen("pointerup", (event) => {
      ending.abort();
      if (!follow) return onClick();
      if (!editor.carried) return;
      const target = targets.get(under(event)?.closest(".drop-target"));
      if (target) target();
      else if (stage.contains(under(event))) editor.drop();
      else editor.cancel();
    });
    listen("pointercancel", () => {
      ending.abort();
      editor.cancel();
    });
  }

  function press(event) {
    if (event.button || event.shiftKey || !event.isPrimary) return;
    const at = pointOf(event);
    const box = boxAt(at);
    const adds = event.ctrlKey || event.metaKey;
    if (!box && !editor.carried) return;
    event.stopPropagation();
    if (editor.carried) {
      return track(event, () => null, () => {
        follower(null)(at);
        editor.drop();
      });
    }
    const wasSelected = editor.selection.includes(box);
    if (adds || !wasSelected) editor.select(box, adds);
    if (!adds && !box.isOnBoard) track(event, () => editor.lift() && at, () => wasSelected && editor.select(box));
  }

  stage.addEventListener("pointerdown", press, { capture: true });
  stage.addEventListener("pointermove", (event) => {
    const box = !event.buttons && boxAt(pointOf(event));
    stage.style.cursor = editor.carried ? "crosshair" : !box ? "" : box.isOnBoard ? "not-allowed" : "move";
  });
  return (event, piece) => event.button || event.pointerType === "touch" || track(event, () => editor.liftWaiting(piece));
}
