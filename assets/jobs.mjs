// While the page waits for a long job: how much time is left, and a button to cancel it.
//
// workbench.js reports each poll as `housedash:jobs`, and acts on `housedash:cancel` and
// `housedash:resume`.

/**
 * @typedef {object} Report
 * @property {Record<string, number>} progress By part of the page, the share of its job that is done.
 * @property {boolean} isCancelled Whether the user has cancelled the jobs of this scenario.
 */

const SHOW_AFTER_MS = 1500; // A shorter wait needs no button.
const GAP_MS = 1200; // Jobs that follow each other within this time count as one wait.
const LEAST_PROGRESS = 0.02; // An estimate needs this much progress...
const LEAST_MS = 1000; // ...over this much time.

/** Estimates when a job ends, from its pace since it was first seen to move. */
export class Pace {
  /** @type {{ at: number, done: number } | null} */
  #first = null;
  #last = { at: 0, done: -1 };

  /**
   * @param {number} done The share of the job that is done.
   * @param {number} now In milliseconds.
   * @returns {number | null} The seconds left, or null if it is too early to say.
   */
  secondsLeft(done, now) {
    if (done < this.#last.done) this.#first = null; // The part has gone on to its next job.
    if (done !== this.#last.done) this.#last = { at: now, done };
    if (done > 0) this.#first ??= this.#last; // Time in the queue or compiling says nothing of the pace.
    if (!this.#first) return null;
    const [gained, spent] = [done - this.#first.done, now - this.#first.at];
    if (gained < LEAST_PROGRESS || spent < LEAST_MS) return null;
    return ((1 - done) * spent) / gained / 1000;
  }
}

/**
 * No more exact than such an estimate can be.
 * @param {number | null} seconds
 */
export function inWords(seconds) {
  if (seconds === null) return "Working out the time left.";
  if (seconds < 5) return "A few seconds left.";
  if (seconds < 57.5) return `About ${5 * Math.round(seconds / 5)} seconds left.`;
  return seconds < 90 ? "About a minute left." : `About ${Math.round(seconds / 60)} minutes left.`;
}

class Notice {
  #box = Object.assign(document.createElement("div"), { id: "job", hidden: true });
  #state = Object.assign(document.createElement("strong"), { role: "status" });
  #detail = document.createElement("span"); // It changes too often for a screen reader to announce.
  #button = document.createElement("button");
  /** @type {Map<string, Pace>} */
  #paces = new Map();
  #isCancelled = false;
  #waitingSince = 0;
  #lastPending = -Infinity;

  constructor() {
    this.#box.append(this.#state, this.#detail, this.#button);
    this.#button.addEventListener("click", () => {
      dispatchEvent(new Event(this.#isCancelled ? "housedash:resume" : "housedash:cancel"));
    });
  }

  /** @param {Report} report */
  hear({ progress, isCancelled }) {
    const now = performance.now();
    const wasCancelled = this.#isCancelled;
    const parts = Object.entries(progress);
    this.#isCancelled = isCancelled;
    this.#box.dataset.cancelled = String(isCancelled);
    this.#paces = new Map(parts.map(([name]) => [name, this.#paces.get(name) ?? new Pace()]));
    if (isCancelled) return this.#show("Cancelled.", "What is dimmed or marked as a preview is not final.", "Start again");
    if (!parts.length) return this.#hide();
    if (wasCancelled) this.#waitingSince = -Infinity; // The button stays under the user's finger.
    else if (now - this.#lastPending > GAP_MS && this.#box.hidden) this.#waitingSince = now;
    this.#lastPending = now;
    const estimates = parts.flatMap(([name, done]) => this.#paces.get(name)?.secondsLeft(done, now) ?? []);
    if (now - this.#waitingSince < SHOW_AFTER_MS) return;
    this.#show("Computing.", inWords(estimates.length ? Math.max(...estimates) : null), "Cancel");
  }

  /** @param {string[]} texts The state, the detail and the button's label. */
  #show(...texts) {
    if (!this.#box.isConnected) document.querySelector("main")?.prepend(this.#box); // First in its tab order.
    this.#box.hidden = false;
    [this.#state, this.#detail, this.#button].forEach((element, index) => {
      if (element.textContent !== texts[index]) element.textContent = texts[index];
    });
  }

  #hide() {
    if (document.activeElement === this.#button) document.querySelector("main")?.focus({ preventScroll: true });
    this.#box.hidden = true;
  }
}

const notice = new Notice();
addEventListener("housedash:jobs", (event) => notice.hear(/** @type {CustomEvent<Report>} */ (event).detail));
