// The slider that follows the loading order, and its Play button.

import { tag, button } from "../lib/elements.js";

const PLAY_MS = 12000;
const SLOWEST_STEP_MS = 400;
const TICK_MS = 50;

/** `onMove` is called when the user or the playing moves it. */
export function slider(onMove) {
  const input = tag("input", { type: "range", min: 0 });
  const play = button("Play", () => (playing ? pause() : start()));
  let playing;

  function pause() {
    playing = clearInterval(playing);
    play.textContent = "Play";
  }

  function start() {
    const total = Number(input.max);
    const from = input.valueAsNumber % total;
    const began = performance.now();
    const msPerStep = Math.min(SLOWEST_STEP_MS, PLAY_MS / total);
    play.textContent = "Pause";
    playing = setInterval(() => {
      const before = input.valueAsNumber;
      input.value = from + Math.floor((performance.now() - began) / msPerStep);
      if (input.valueAsNumber === total || !input.isConnected) pause();
      if (input.valueAsNumber !== before) onMove();
    }, TICK_MS);
  }

  function set(count, total = input.max) {
    pause();
    Object.assign(input, { max: total, value: count });
  }

  input.oninput = () => {
    pause();
    onMove();
  };
  return { input, play, set };
}
