// For a lecture: large type, and a button that sweeps a lever from end to end.
(() => {
  const housedash = (window.housedash ??= {});
  const KEY = "housedash-present";
  const SWEEP_MS = 9000;
  const SLOW_STOPS = 6, SLOW_HOLD_MS = 1500; // Where each stop is a job of its own.
  const root = document.documentElement;

  housedash.isPresenting = () => root.hasAttribute("data-present");

  housedash.present = (isOn) => {
    root.toggleAttribute("data-present", isOn);
    document.getElementById("present").ariaPressed = isOn;
    housedash.redrawCharts();
    try {
      sessionStorage.setItem(KEY, isOn ? "on" : "");
    } catch {} // Without storage it lasts until the next page.
  };

  try {
    root.toggleAttribute("data-present", Boolean(sessionStorage.getItem(KEY)));
  } catch {}
  addEventListener("housedash:address", () => (document.getElementById("present").ariaPressed = housedash.isPresenting()));

  let playing = null; // The button of the sweep under way.
  let paused = null; // Where one was stopped, so that the same button goes on from there.
  housedash.isPlaying = () => Boolean(playing);

  function stop() {
    if (!playing) return;
    playing.button.ariaPressed = false;
    playing = null;
    housedash.letGo();
  }

  housedash.play = async (button) => {
    const wasPlaying = playing?.button === button;
    stop();
    if (wasPlaying) return;
    const slider = button.closest(".control").querySelector(".slider");
    const thumb = slider.querySelector("[role=slider]");
    const sweep = (playing = { button });
    const until = async (isDone) => {
      while (playing === sweep && !isDone()) await housedash.pause(15);
    };
    button.ariaPressed = true;
    let along = paused?.button === button && paused.at === thumb.ariaValueNow ? paused.along : 0;
    while (playing === sweep) {
      const began = performance.now();
      housedash.slide(slider, along);
      paused = along < 1 ? { button, along, at: thumb.ariaValueNow } : null;
      await housedash.pause(15);
      while (!housedash.isAnswered()) await housedash.pause(10);
      let stride = (performance.now() - began) / SWEEP_MS;
      if (playing === sweep && !housedash.arrival.hasFrames && !housedash.isDrawn(["headline"])) {
        housedash.letGo();
        await until(() => housedash.isDrawn());
        await housedash.pause(SLOW_HOLD_MS);
        stride = 1 / SLOW_STOPS;
      }
      if (along === 1 && playing === sweep) stop();
      along = along + stride > 0.999 ? 1 : along + Math.min(stride, 1 / SLOW_STOPS);
    }
  };

  // Any other touch of the page takes the lever back.
  function interrupt({ target, key }) {
    if (!playing || (target.closest?.(".play") && key !== "Escape")) return;
    stop();
  }
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, interrupt, true);
})();
