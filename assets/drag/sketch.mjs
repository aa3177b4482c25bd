/**
 * A canvas that lies over Plotly's axes during a drag, and draws the same figure's traces and
 * shapes in a small part of the time. It declines a figure that it could not draw as Plotly does.
 */

import { canDraw, drawShape, drawTrace } from "./marks.mjs";

/**
 * @typedef {{type?: string, range: [number, number]}} Axis
 *
 * @typedef {object} Layout
 * @property {number} width
 * @property {number} height
 * @property {{l: number, r: number, t: number, b: number}} margin
 * @property {Axis} xaxis
 * @property {Axis} yaxis
 * @property {{family: string}} font
 * @property {import("./marks.mjs").Shape[]} [shapes]
 */

export class Sketch {
  #box;
  #canvas = document.createElement("canvas");
  /** All that Plotly has drawn beneath the canvas and that stays in view. */
  #backdrop = "";

  /** @param {HTMLElement} box The element that holds Plotly's chart. */
  constructor(box) {
    this.#box = box;
    this.#canvas.hidden = true;
    box.append(this.#canvas);
  }

  /**
   * Draw a figure in place of Plotly's traces and shapes.
   * @param {import("./marks.mjs").Trace[]} data
   * @param {Layout} layout
   * @returns {boolean} False if Plotly has to draw it, as when its axes have changed.
   */
  draw(data, layout) {
    const { shapes = [] } = layout;
    if (backdropOf(layout) !== this.#backdrop || !canDraw(data, shapes)) return false;
    const pen = this.#cleared(layout);
    if (!pen) return false;
    const plot = plotOf(layout);
    for (const shape of shapes) if (shape.layer === "below") drawShape(pen, plot, shape);
    for (const trace of data) drawTrace(pen, plot, trace);
    for (const shape of shapes) if (shape.layer !== "below") drawShape(pen, plot, shape);
    this.#reveal(true);
    return true;
  }

  /**
   * Step aside, because Plotly is about to draw a figure.
   * @param {import("./marks.mjs").Trace[]} data
   * @param {Layout} layout
   */
  giveWay(data, layout) {
    this.#backdrop = canDraw(data, layout.shapes ?? []) ? backdropOf(layout) : "";
    this.#reveal(false);
  }

  /** @param {boolean} isShown */
  #reveal(isShown) {
    if (this.#canvas.hidden !== isShown) return;
    this.#canvas.hidden = !isShown;
    this.#box.toggleAttribute("data-sketched", isShown); // This hides Plotly's own marks.
  }

  /** @param {Layout} layout */
  #cleared({ width, height }) {
    const canvas = this.#canvas;
    const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down || !canvas.style.width) {
      Object.assign(canvas, { width: across, height: down });
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    const pen = canvas.getContext("2d");
    pen?.setTransform(across / width, 0, 0, down / height, 0, 0);
    pen?.clearRect(0, 0, width, height);
    return pen;
  }
}

/** @param {Layout} layout */
function backdropOf(layout) {
  return JSON.stringify({ ...layout, shapes: undefined });
}

/**
 * @param {Layout} layout
 * @returns {import("./marks.mjs").Plot}
 */
function plotOf({ width, height, margin, xaxis, yaxis, font }) {
  const [left, right, top, bottom] = [margin.l, width - margin.r, margin.t, height - margin.b].map(Math.round);
  return { left, right, top, bottom, x: scale(xaxis, left, right), y: scale(yaxis, bottom, top), family: font.family };
}

/**
 * @param {Axis} axis
 * @param {number} from The pixel at the start of its range.
 * @param {number} to
 * @returns {(value: number) => number}
 */
function scale({ type, range: [low, high] }, from, to) {
  const slope = (to - from) / (high - low);
  return (value) => from + slope * ((type === "log" ? Math.log10(value) : value) - low);
}
