/**
 * Holding a slider, by pointer, key or Play, and showing the frame nearest to it.
 *
 * The first move also goes to the server, which settles what moving this lever implies and which
 * panels fall out of date. So does the last, for the exact result. The moves between are sent only
 * for as long as there are no frames.
 */

import { Reel } from "./reel.mjs";
import { Slider } from "./slider.mjs";

/**
 * A move that `isFramed` is on show already, so the server need not draw it.
 * @typedef {{action: "slide", key: string, value: number, isFramed?: boolean}} Move
 *
 * What workbench.js does for a drag.
 * @typedef {object} Workbench
 * @property {string | null} route Where frames come from, if the page has any.
 * @property {() => {visible: string[]}} view The scenario, the theme and what is in view.
 * @property {() => boolean} isAnswered Whether the server has answered every action so far.
 * @property {(key: string) => boolean} isKnown Whether the view is up to date, but for this lever.
 * @property {() => void} hold
 * @property {(move: Move) => void} send
 * @property {(key: string, frame: import("./reel.mjs").Frame) => void} show
 * @property {(move?: Move) => void} released
 *
 * @typedef {object} Hold
 * @property {Slider} slider
 * @property {number} shown The step that the page shows, or has been asked to.
 * @property {boolean} isFramed Whether frames have taken over.
 * @property {{step: number, time: number}[]} trail The latest moves.
 */

const KEY_REST_MS = 120; // A key that has been up for this long has let go.
const LINGER_MS = 5000; // How long frames are fetched for a slider that nobody moves.
const BUSY_PAUSE_MS = 300; // After a batch that brought nothing, unless the slider is taken meanwhile.
const TRAIL_MS = 200;

/** @param {number} ms */
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

/** @type {WeakMap<Element, Slider>} */
const sliders = new WeakMap();

/** @param {HTMLElement} track */
function sliderOf(track) {
  const slider = sliders.get(track) ?? new Slider(track);
  sliders.set(track, slider);
  return slider;
}

export class Drag {
  #workbench;
  /** @type {Hold | undefined} */
  #hold;
  /** @type {Reel | undefined} Only the latest slider's frames are kept. */
  #reel;
  /** @type {{slider: Slider, stop: AbortController, until: number} | undefined} */
  #fetching;
  /** Whether a pointer holds the slider, and not a key or Play. */
  #isGripped = false;
  #keyTimer = 0;
  #isPaintDue = false;

  /** @param {Workbench} workbench */
  constructor(workbench) {
    this.#workbench = workbench;
    for (const track of document.querySelectorAll(".slider")) {
      this.#listen(sliderOf(/** @type {HTMLElement} */ (track)));
    }
  }

  /**
   * Put a slider where the scenario has it, unless the user is holding it.
   * @param {HTMLElement | null} track
   * @param {number} position
   */
  place(track, position) {
    if (!track) return;
    const slider = sliderOf(track);
    if (slider !== this.#hold?.slider && slider.position !== position) slider.step = slider.stepAt(position);
  }

  /**
   * Hold a slider at a share of the way along it, until `release`.
   * @param {HTMLElement} track
   * @param {number} along
   */
  slide(track, along) {
    const slider = sliderOf(track);
    this.#move(slider, slider.stepAlong(along));
  }

  /** Let go of the slider, and ask for the exact result. */
  release() {
    const hold = this.#hold;
    if (!hold) return;
    this.#hold = undefined;
    this.#isGripped = false;
    clearTimeout(this.#keyTimer);
    const { slider, isFramed, shown } = hold;
    if (!slider.track.matches(":hover, :has(:focus-visible)")) this.#leave(slider);
    this.#workbench.released(isFramed || shown !== slider.step ? moveOf(slider) : undefined);
  }

  /** Something other than the slider is changing the scenario, so its frames no longer hold. */
  forget() {
    this.release();
    this.#reel = undefined;
  }

  /** @param {Slider} slider */
  #listen(slider) {
    const { track, thumb } = slider;
    for (const element of [track, track.parentElement?.querySelector(".play")]) {
      element?.addEventListener("pointerenter", () => this.#arrive(slider));
      element?.addEventListener("pointerleave", () => this.#leave(slider));
    }
    thumb.addEventListener("focus", () => this.#arrive(slider));
    thumb.addEventListener("blur", () => {
      if (this.#hold?.slider === slider && !this.#isGripped) this.release();
      this.#leave(slider);
    });
    slider.followPointer(
      (step, isFirst) => {
        if (isFirst) this.release();
        else if (!this.#isGripped || this.#hold?.slider !== slider) return;
        this.#move(slider, step);
        this.#isGripped = true;
      },
      () => this.#isGripped && this.release(),
    );
    thumb.addEventListener("keydown", (event) => {
      const step = slider.stepAfter(event);
      if (step === undefined || this.#isGripped) return;
      event.preventDefault();
      this.#move(slider, step);
      clearTimeout(this.#keyTimer);
      this.#keyTimer = setTimeout(() => this.release(), KEY_REST_MS);
    });
  }

  /**
   * @param {Slider} slider
   * @param {number} step
   */
  #move(slider, step) {
    if (this.#hold?.slider !== slider) {
      this.release();
      this.#arrive(slider);
      this.#hold = { slider, shown: slider.step, isFramed: false, trail: [] };
      this.#workbench.hold();
    }
    const [hold, time] = [this.#hold, performance.now()];
    hold.trail = [...hold.trail.filter((move) => time - move.time < TRAIL_MS), { step, time }];
    if (step === slider.step) return;
    slider.step = step;
    this.#arrive(slider);
    this.#paintSoon();
    if ((hold.isFramed || this.#betterFrame()) && !this.#reel?.hasFailed) return;
    this.#workbench.send(moveOf(slider));
    if (!this.#reel || this.#reel.hasFailed) hold.shown = step;
  }

  /** One frame for each refresh of the screen is all that can be seen. */
  #paintSoon() {
    if (this.#isPaintDue) return;
    this.#isPaintDue = true;
    requestAnimationFrame(() => {
      this.#isPaintDue = false;
      this.#paint();
    });
  }

  /** The frame nearest to the thumb, if it is nearer than what is on show. */
  #betterFrame() {
    const [hold, reel] = [this.#hold, this.#reel];
    if (!hold || reel?.key !== hold.slider.key) return undefined;
    const { step } = hold.slider;
    const frame = reel.nearest(step);
    return frame && Math.abs(frame.step - step) < Math.abs(hold.shown - step) ? frame : undefined;
  }

  #paint() {
    const [hold, frame] = [this.#hold, this.#betterFrame()];
    if (!hold || !frame) return;
    this.#workbench.show(hold.slider.key, frame);
    if (!hold.isFramed) this.#workbench.send({ ...moveOf(hold.slider), isFramed: true });
    hold.shown = frame.step;
    hold.isFramed = true;
  }

  /**
   * The pointer or the focus has reached a slider: fetch its frames, and no other's.
   * @param {Slider} slider
   */
  #arrive(slider) {
    const { route, view } = this.#workbench;
    if (!route || (this.#hold && this.#hold.slider !== slider)) return;
    if (!this.#hold && this.#reel) {
      const { key, view: { visible }, hasFailed } = this.#reel;
      if (hasFailed || key !== slider.key || String(visible) !== String(view().visible)) this.#reel = undefined;
    }
    const until = performance.now() + LINGER_MS;
    if (this.#fetching?.slider === slider) {
      this.#fetching.until = until;
    } else if (!this.#hold || !this.#reel || this.#reel.missing(this.#aim(slider)).length) {
      this.#fetching?.stop.abort();
      this.#fetch(route, (this.#fetching = { slider, stop: new AbortController(), until }));
    }
  }

  /** @param {Slider} slider */
  #leave(slider) {
    if (this.#fetching?.slider !== slider || this.#hold) return;
    this.#fetching.stop.abort();
    this.#fetching = undefined;
  }

  /**
   * @param {string} route
   * @param {{slider: Slider, stop: AbortController, until: number}} fetching
   */
  async #fetch(route, fetching) {
    const { slider, stop: { signal } } = fetching;
    while (!signal.aborted && performance.now() < fetching.until) {
      // Frames wait for the scenario to be known, and for the exact result after a release.
      if (!this.#workbench.isKnown(slider.key) || !(this.#hold || this.#workbench.isAnswered())) {
        await pause(10);
        continue;
      }
      const reel = (this.#reel ??= new Reel(route, this.#workbench.view(), slider.key, slider.last));
      if (reel.hasFailed) break;
      const count = await reel.fetch(this.#aim(slider), signal, () => this.#paintSoon());
      if (reel === this.#reel && !reel.missing(this.#aim(slider)).length) break;
      if (count) continue;
      for (let waited = 0; waited < (this.#hold ? 40 : BUSY_PAUSE_MS); waited += 20) await pause(20);
    }
    if (this.#fetching === fetching) this.#fetching = undefined;
  }

  /**
   * @param {Slider} slider
   * @returns {import("./reel.mjs").Aim}
   */
  #aim({ step }) {
    const now = performance.now();
    const from = this.#hold?.trail.find(({ time }) => now - time < TRAIL_MS);
    const speed = from ? ((step - from.step) * 1000) / Math.max(now - from.time, TRAIL_MS / 4) : 0;
    return { step, speed, isHeld: Boolean(this.#hold) };
  }
}

/**
 * @param {Slider} slider
 * @returns {Move}
 */
function moveOf({ key, position }) {
  return { action: "slide", key, value: position };
}
