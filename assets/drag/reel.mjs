/** The frames along one slider, fetched in short batches. housedash/web/frames.py computes them. */

/**
 * What the page shows at one step of a slider. Only the workbench reads the rest of it.
 * @typedef {{step: number}} Frame
 *
 * Where the slider is, and whether and how fast (in steps a second) the user is moving it.
 * @typedef {{step: number, speed: number, isHeld: boolean}} Aim
 */

const BATCH = 32; // The most steps that the server takes in one request.
const MOST_PLANNED = 384; // A slider with more steps gets every second one, or every fourth.
const MOST_KEPT = 448;
const LOOK_AHEAD_SECONDS = 0.25;
const FAST_STEPS_A_SECOND = 30; // A faster thumb has left a step before its frame can arrive.

export class Reel {
  /** @type {Map<number, Frame>} By step, the oldest first. */
  #frames = new Map();
  /** @type {string | undefined} The server's name for these frames. */
  #name;
  /** Whether the server could not give frames, so that each move has to be a request. */
  hasFailed = false;

  /**
   * @param {string} route
   * @param {{visible: string[]}} view The scenario, the theme and what is in view, as the server takes them.
   * @param {string} key The slider's lever.
   * @param {number} last The slider's last step.
   */
  constructor(route, view, key, last) {
    this.route = route;
    this.view = view;
    this.key = key;
    this.last = last;
  }

  /**
   * @param {number} step
   * @returns {Frame | undefined}
   */
  nearest(step) {
    let best = this.#frames.get(step);
    for (const frame of best ? [] : this.#frames.values()) {
      if (!best || Math.abs(frame.step - step) < Math.abs(best.step - step)) best = frame;
    }
    return best;
  }

  /**
   * The steps to ask for next. A slow thumb's own and its neighbours come first. After them,
   * frames lie closer together the nearer they are to where the thumb is heading. They fill a grid
   * by halves, so users who start from different places still ask for the same ones.
   * @param {Aim} aim
   */
  missing({ step, speed }) {
    const { last } = this;
    const heading = Math.min(Math.max(step + speed * LOOK_AHEAD_SECONDS, 0), last);
    /** @param {number} other */
    const rank = (other) => {
      const spacing = Math.min(other % last ? other & -other : last, last / 12);
      const isBehind = (other - step) * speed < 0;
      return ((Math.abs(other - heading) + last / 5) * (isBehind ? 3 : 1)) / spacing;
    };
    const finest = 2 ** Math.max(Math.ceil(Math.log2(last / MOST_PLANNED)), 0);
    const grid = Array.from({ length: Math.ceil(last / finest) + 1 }, (_, i) => Math.min(i * finest, last));
    const offsets = speed ? [0, 1, 2, 3, 4, 5].map((each) => each * Math.sign(speed)) : [0, 1, -1, 2, -2];
    const near = Math.abs(speed) < FAST_STEPS_A_SECOND ? offsets.map((offset) => step + offset) : [];
    const steps = new Set([...near, ...grid.toSorted((a, b) => rank(a) - rank(b))]);
    return [...steps].filter((each) => each >= 0 && each <= last && !this.#frames.has(each)).slice(0, BATCH);
  }

  /**
   * Fetch one batch. A busy server may send only some of the frames, or none.
   * @param {Aim} aim
   * @param {AbortSignal} signal
   * @param {() => void} onFrame
   * @returns {Promise<number>} How many frames arrived.
   */
  async fetch(aim, signal, onFrame) {
    const request = { ...this.view, key: this.key, steps: this.missing(aim), dragging: aim.isHeld };
    const headers = { "Content-Type": "application/json" };
    let count = 0;
    try {
      const response = await fetch(this.route, { method: "POST", headers, body: JSON.stringify(request), signal });
      if (!response.ok || !response.body) throw new Error("The batch was refused.");
      for await (const line of lines(response.body)) {
        if (!this.#take(JSON.parse(line))) continue;
        count++;
        onFrame();
      }
    } catch {
      this.hasFailed ||= !signal.aborted; // The workbench's own request will tell the user why.
    }
    return count;
  }

  /**
   * @param {Frame | {reel: string} | {failed: true}} message
   * @returns {boolean} Whether it was a frame.
   */
  #take(message) {
    if ("failed" in message) throw new Error("A frame failed.");
    if ("reel" in message) {
      if (message.reel !== this.#name) this.#frames.clear(); // The data or the code have changed.
      this.#name = message.reel;
      return false;
    }
    this.#frames.set(message.step, message);
    const [oldest] = this.#frames.keys();
    if (this.#frames.size > MOST_KEPT) this.#frames.delete(oldest);
    return true;
  }
}

/** @param {ReadableStream<Uint8Array>} body */
async function* lines(body) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const whole = (rest + decoder.decode(chunk.value, { stream: true })).split("\n");
    rest = whole.pop() ?? "";
    yield* whole;
  }
}
