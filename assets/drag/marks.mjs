/** Plotly's lines, bands, markers, labels and shapes, on a canvas and by Plotly's own rules. */

/**
 * The plotting area in pixels, its scales, and the typeface.
 * @typedef {object} Plot
 * @property {number} left
 * @property {number} right
 * @property {number} top
 * @property {number} bottom
 * @property {(value: number) => number} x
 * @property {(value: number) => number} y
 * @property {string} family
 *
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {number[] | {dtype: string, bdata: string}} Numbers
 * @typedef {{color: string, width: number, dash?: string}} Line
 * @typedef {{color: string, size: number, symbol: string, line: Line}} Marker
 *
 * @typedef {object} Trace
 * @property {string} type
 * @property {string} mode
 * @property {Numbers} x
 * @property {Numbers} y
 * @property {Line} line
 * @property {string} [fill]
 * @property {string} fillcolor
 * @property {Marker} marker
 * @property {string[]} text
 * @property {string[]} textposition
 * @property {{color: string[], size: number}} textfont
 * @property {boolean} [cliponaxis]
 * @property {unknown} [meta]
 *
 * @typedef {object} Shape
 * @property {string} type
 * @property {string} xref
 * @property {string} yref
 * @property {number} x0
 * @property {number} x1
 * @property {number} y0
 * @property {number} y1
 * @property {string} [layer]
 * @property {string} fillcolor
 * @property {Line} line
 * @property {{text: string, textposition: string, xanchor?: string, padding: number, font: {color: string, size: number}}} label
 */

const LINE_SPACING = 1.3;
const FAR = 20_000; // Pixels. A path that runs away is cut off here, since dashes cost by length.
const TRACE_KEYS = "type mode x y name meta hoverinfo line fill fillcolor marker cliponaxis text textposition textfont";
const SHAPE_KEYS = "type xref yref x0 x1 y0 y1 layer fillcolor line label";
const ENTITIES = new Map([["&amp;", "&"], ["&lt;", "<"], ["&gt;", ">"]]);

/**
 * Whether every mark is of a kind that is drawn here, with no property that would be ignored.
 * @param {Trace[]} data
 * @param {Shape[]} shapes
 */
export function canDraw(data, shapes) {
  return data.every((trace) => trace.meta === "hover" || isKnownTrace(trace)) && shapes.every(isKnownShape);
}

/** @param {Trace} trace */
function isKnownTrace(trace) {
  const { type, mode, x, y, fill, marker, text, textposition, textfont } = trace;
  const isReadable = [x, y].every((each) => (Array.isArray(each) ? each.every(Number.isFinite) : each?.dtype === "f4"));
  if (type !== "scatter" || !isReadable || !hasOnly(trace, TRACE_KEYS)) return false;
  if (mode === "lines") return isKnownLine(trace.line) && (!fill || (fill === "toself" && Boolean(trace.fillcolor)));
  if (mode === "text") return [text, textposition, textfont?.color].every(Array.isArray) && text.every(isKnownText);
  if (mode !== "markers" || !hasOnly(marker, "color size symbol line") || !isKnownLine(marker.line)) return false;
  return typeof marker.color === "string" && marker.size > 0 && ["circle", "diamond"].includes(marker.symbol);
}

/** @param {Shape} shape */
function isKnownShape(shape) {
  const { type, xref, yref, x0, x1, y0, y1, line, label } = shape;
  if (!hasOnly(shape, SHAPE_KEYS) || xref !== "x" || yref !== "paper") return false;
  if (!label || !isKnownText(label.text)) return false;
  if (type === "rect") return y0 === 0 && y1 === 1 && line.width === 0 && label.textposition === "bottom center";
  return type === "line" && x0 === x1 && isKnownLine(line) && ["start", "end"].includes(label.textposition);
}

/** @param {Line} line */
function isKnownLine(line) {
  if (!hasOnly(line, "color width dash simplify") || typeof line.color !== "string" || !(line.width >= 0)) return false;
  return dashesOf(line).every(Number.isFinite);
}

/**
 * Plain text, which may have line breaks and may be bold as a whole.
 * @param {string} text
 */
function isKnownText(text) {
  return !/<|&(?!amp;|lt;|gt;)\S+;/.test(withoutBold(text).replaceAll("<br>", ""));
}

/** @param {string} text */
function withoutBold(text) {
  return text.replace(/^( *)<b>(.*)<\/b>( *)$/, "$1$2$3");
}

/**
 * @param {object | undefined} object
 * @param {string} keys
 */
function hasOnly(object, keys) {
  const known = keys.split(" ");
  return object !== undefined && Object.keys(object).every((key) => known.includes(key));
}

/**
 * @param {Pen} pen
 * @param {Plot} plot
 * @param {Trace} trace
 */
export function drawTrace(pen, plot, trace) {
  const [xs, ys] = [pixels(trace.x, plot.x), pixels(trace.y, plot.y)];
  pen.save();
  if (trace.mode === "lines" || trace.cliponaxis !== false) clip(pen, plot);
  if (trace.mode === "lines") {
    drawLines(pen, xs, ys, trace);
  } else {
    xs.forEach((x, i) => {
      const y = ys[i];
      if (!(isWithin(x, plot.left, plot.right) && isWithin(y, plot.top, plot.bottom))) return;
      if (trace.mode === "markers") drawMarker(pen, x, y, trace.marker);
      else drawLabel(pen, plot, x, y, trace, i);
    });
  }
  pen.restore();
}

/**
 * A vertical rule or a tinted stretch of the axis, with its label.
 * @param {Pen} pen
 * @param {Plot} plot
 * @param {Shape} shape
 */
export function drawShape(pen, plot, { type, x0, x1, y0, y1, fillcolor, line, label }) {
  const [from, to] = [plot.x(x0), plot.x(x1)];
  pen.save();
  clip(pen, plot);
  pen.beginPath();
  if (type === "rect") {
    pen.fillStyle = fillcolor;
    pen.fillRect(from, plot.top, to - from, plot.bottom - plot.top);
  } else {
    pen.moveTo(from, plot.bottom + y0 * (plot.top - plot.bottom));
    pen.lineTo(from, plot.bottom + y1 * (plot.top - plot.bottom));
    stroke(pen, line);
  }
  pen.restore();

  const { size, color } = label.font;
  const lines = setType(pen, plot, label.text, size, color);
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = pen.measureText("");
  const height = ascent + descent + (lines.length - 1) * LINE_SPACING * size;
  const top = label.textposition === "end" ? plot.top : plot.bottom - label.padding - height;
  const align = type === "rect" ? "center" : label.xanchor === "right" ? "right" : "left";
  write(pen, lines, (from + to) / 2, top + size, size, align);
}

/**
 * @param {Pen} pen
 * @param {Float64Array} xs
 * @param {Float64Array} ys
 * @param {Trace} trace
 */
function drawLines(pen, xs, ys, { line, fill, fillcolor }) {
  pen.beginPath();
  let isBroken = true;
  for (let i = 0; i < xs.length; i++) {
    const isGap = Number.isNaN(xs[i] + ys[i]);
    if (!isGap && isBroken) pen.moveTo(xs[i], ys[i]);
    else if (!isGap) pen.lineTo(xs[i], ys[i]);
    isBroken = isGap;
  }
  if (fill) {
    pen.fillStyle = fillcolor;
    pen.fill();
  }
  stroke(pen, line);
}

/**
 * @param {Pen} pen
 * @param {number} x
 * @param {number} y
 * @param {Marker} marker
 */
function drawMarker(pen, x, y, { color, size, symbol, line }) {
  pen.beginPath();
  if (symbol === "circle") {
    pen.arc(x, y, size / 2, 0, 2 * Math.PI);
  } else {
    const reach = 0.65 * size;
    for (const [dx, dy] of [[reach, 0], [0, reach], [-reach, 0], [0, -reach]]) pen.lineTo(x + dx, y + dy);
  }
  pen.closePath();
  pen.fillStyle = color;
  pen.fill();
  stroke(pen, line);
}

/**
 * @param {Pen} pen
 * @param {Plot} plot
 * @param {number} x
 * @param {number} y
 * @param {Trace} trace
 * @param {number} index
 */
function drawLabel(pen, plot, x, y, { text, textposition, textfont: { size, color } }, index) {
  const lines = setType(pen, plot, text[index], size, color[index]);
  const [level, side] = textposition[index].split(" ");
  const height = size * ((lines.length - 1) * LINE_SPACING + 1);
  const above = level === "top" ? height : level === "middle" ? height / 2 : 0;
  const align = side === "left" ? "right" : side === "right" ? "left" : "center";
  write(pen, lines, x, y - above + 0.75 * size, size, align);
}

/**
 * Choose the font for a text, and give its lines.
 * @param {Pen} pen
 * @param {Plot} plot
 * @param {string} text
 * @param {number} size
 * @param {string} color
 */
function setType(pen, { family }, text, size, color) {
  const plain = withoutBold(text);
  pen.font = `${plain === text ? "" : "bold "}${size}px ${family}`;
  pen.fillStyle = color;
  return plain.split("<br>").map((line) => line.replace(/&\w+;/g, (entity) => ENTITIES.get(entity) ?? entity));
}

/**
 * @param {Pen} pen
 * @param {string[]} lines
 * @param {number} x
 * @param {number} baseline That of the first line.
 * @param {number} size
 * @param {CanvasTextAlign} align
 */
function write(pen, lines, x, baseline, size, align) {
  pen.textAlign = align;
  lines.forEach((line, row) => pen.fillText(line, x, baseline + row * LINE_SPACING * size));
}

/**
 * @param {Pen} pen
 * @param {Line} line
 */
function stroke(pen, line) {
  if (!line.width) return;
  pen.strokeStyle = line.color;
  pen.lineWidth = line.width;
  pen.miterLimit = 2;
  pen.setLineDash(dashesOf(line));
  pen.stroke();
}

/**
 * The lengths of a line's dashes and gaps; NaN for a pattern that is not known here.
 * @param {Line} line
 */
function dashesOf({ dash = "solid", width }) {
  const unit = Math.max(width, 3);
  if (dash === "solid") return [];
  if (dash === "dot") return [unit, unit];
  return dash === "dash" ? [3 * unit, 3 * unit] : dash.split(",").map(Number.parseFloat);
}

/**
 * @param {Pen} pen
 * @param {Plot} plot
 */
function clip(pen, { left, right, top, bottom }) {
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
}

/**
 * @param {number} pixel
 * @param {number} low
 * @param {number} high
 */
function isWithin(pixel, low, high) {
  return pixel >= low - 0.01 && pixel <= high + 0.01;
}

/**
 * Values as pixels, with NaN for those that Plotly leaves out.
 * @param {Numbers} values
 * @param {(value: number) => number} scale
 */
function pixels(values, scale) {
  const result = new Float64Array(Array.isArray(values) ? values : decoded(values.bdata));
  for (let i = 0; i < result.length; i++) {
    const pixel = scale(result[i]);
    result[i] = Number.isFinite(pixel) ? Math.min(Math.max(pixel, -FAR), FAR) : NaN;
  }
  return result;
}

/** @param {string} base64 */
function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}
