/** A slider as housedash/web/controls.py lays it out: a track that holds one thumb. */

const THUMB_WIDTH = 16; // In pixels, as in style.css.
const TOUCH_SLACK = 6; // In pixels. A finger that has moved less may still be tapping or scrolling.

export class Slider {
  /** @param {HTMLElement} track */
  constructor(track) {
    this.track = track;
    this.thumb = /** @type {HTMLElement} */ (track.firstElementChild);
    /** @type {string} The scenario key of its lever. */
    this.key = JSON.parse(track.id).key;
    this.low = Number(this.thumb.ariaValueMin);
    this.stride = Number(track.dataset.step);
    /** Steps count from 0 at the left end to this at the right. */
    this.last = this.stepAt(Number(this.thumb.ariaValueMax));
  }

  /** The thumb's position in the lever's own units, which are decades on a log scale. */
  get position() {
    return Number(this.thumb.ariaValueNow);
  }

  get step() {
    return this.stepAt(this.position);
  }

  set step(step) {
    this.thumb.ariaValueNow = String(Number((this.low + step * this.stride).toFixed(10)));
    this.track.style.setProperty("--at", String(step / this.last));
  }

  /** @param {number} position */
  stepAt(position) {
    return Math.round((position - this.low) / this.stride);
  }

  /**
   * The step that a share of the way along the slider comes to, staying on the slider.
   * @param {number} along
   */
  stepAlong(along) {
    return Math.round(Math.min(Math.max(along, 0), 1) * this.last);
  }

  /**
   * Report the steps that a mouse, a pen or a finger leads to.
   *
   * A mouse takes hold when it is pressed. A finger may be about to scroll the page, so it takes
   * hold only once it moves along the slider, or when it ends a tap.
   * @param {(step: number, isFirst: boolean) => void} move
   * @param {() => void} release
   */
  followPointer(move, release) {
    const { track, thumb } = this;
    track.addEventListener("pointerdown", (press) => {
      if (press.button || !press.isPrimary) return;
      press.preventDefault(); // Or a press beside the thumb would take the focus from it.
      track.setPointerCapture(press.pointerId);
      const [stepFor, start, over] = [this.#grip(press), this.step, new AbortController()];
      let isHeld = false;
      /** @param {PointerEvent} event */
      const follow = (event) => {
        if (!isHeld) thumb.focus({ preventScroll: true, focusVisible: false });
        move(stepFor(event), !isHeld);
        isHeld = true;
      };
      /** @param {PointerEvent} event */
      const hear = (event) => {
        if (event.pointerId !== press.pointerId) return;
        const [across, down] = [Math.abs(event.x - press.x), Math.abs(event.y - press.y)];
        if (event.type === "pointermove") {
          if (isHeld || across > Math.max(down, TOUCH_SLACK)) follow(event);
          return;
        }
        if (event.type === "pointerup" && !isHeld && down <= TOUCH_SLACK) follow(event);
        if (event.type === "pointercancel" && isHeld) move(start, false); // The browser scrolls after all.
        over.abort();
        if (isHeld) release();
      };
      for (const type of /** @type {const} */ (["pointermove", "pointerup", "pointercancel", "lostpointercapture"])) {
        track.addEventListener(type, hear, { signal: over.signal });
      }
      if (press.pointerType === "mouse") follow(press);
    });
  }

  /**
   * Take hold with a pointer. A thumb that is taken off its centre does not jump.
   * @param {PointerEvent} press
   * @returns {(move: PointerEvent) => number} The step for each later place of the pointer.
   */
  #grip(press) {
    const { left, width } = this.track.getBoundingClientRect();
    const travel = width - THUMB_WIDTH;
    const isOnThumb = press.target === this.thumb;
    const origin = isOnThumb ? press.clientX - (travel * this.step) / this.last : left + THUMB_WIDTH / 2;
    return ({ clientX }) => this.stepAlong((clientX - origin) / travel);
  }

  /**
   * The step that a key leads to, if it is one of a slider's keys.
   * @param {KeyboardEvent} event
   * @returns {number | undefined}
   */
  stepAfter({ key, shiftKey, altKey, ctrlKey, metaKey }) {
    const arrow = shiftKey ? 10 : 1;
    const change = new Map([
      ["ArrowLeft", -arrow],
      ["ArrowDown", -arrow],
      ["ArrowRight", arrow],
      ["ArrowUp", arrow],
      ["PageDown", -10],
      ["PageUp", 10],
      ["Home", -this.last],
      ["End", this.last],
    ]).get(key);
    if (change === undefined || altKey || ctrlKey || metaKey) return undefined;
    return this.stepAlong((this.step + change) / this.last);
  }
}
