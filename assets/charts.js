// Charts in the browser: axes that hold still during a drag, clicks and zooms.
// They are drawn with Plotly itself and not through dcc.Graph, for the reason given in paint.js.
(() => {
  const housedash = (window.housedash ??= {});
  const DOUBLE_CLICK_MS = 250;
  const CLICK_SLACK = 8; // In pixels. A pointer that has moved further was dragged.
  const CONFIG = {
    displayModeBar: false,
    displaylogo: false,
    showSendToCloud: false, // Plotly's default button uploads the chart to its cloud.
    showTips: false,
    typesetMath: false, // A scenario's name may hold dollar signs.
    showAxisDragHandles: false,
    doubleClick: "autosize",
  };
  const LARGE_TYPE = 1.35;
  const charts = new Map();
  let dragging = false;
  let Sketch; // Draws in Plotly's place during a drag.
  housedash.chartsReady = import("./drag/sketch.mjs").then((module) => ({ Sketch } = module));

  class Chart {
    constructor(panel) {
      this.panel = panel;
      this.box = document.getElementById(`body:${panel}`);
      this.element = this.box.appendChild(document.createElement("div"));
      this.size = { width: this.box.clientWidth, height: this.box.clientHeight };
      // Plotly would take a swipe for a zoom or a click. A tap still reaches it, as mouse events.
      this.box.addEventListener("touchstart", (touch) => touch.stopPropagation(), { capture: true, passive: true });
      this.box.addEventListener("pointerdown", (press) => {
        const measure = ({ x, y }) => (this.wasDragged = Math.hypot(x - press.x, y - press.y) > CLICK_SLACK);
        addEventListener("pointerup", measure, { capture: true, once: true });
      });
    }

    show(figure, isFrame) {
      this.isFrame = isFrame; // The exact figure will follow it.
      const isNew = !this.figure;
      const isOtherUnit = this.figure?.layout.yaxis.title?.text !== figure.layout.yaxis.title?.text;
      const isPreview = this.box.closest('[data-preview="true"]');
      this.figure = figure;
      const { range } = figure.layout.yaxis;
      if (isNew || isOtherUnit || !dragging) this.range = range;
      else if ((housedash.isPlaying() || isPreview || housedash.arrival?.axesGrow) && range[0] < range[1]) { // These go far, so their axes may grow.
        this.range = [Math.min(this.range[0], range[0]), Math.max(this.range[1], range[1])];
      }
      this.draw();
      if (!isNew) return;
      this.element.on("plotly_click", (event) => this.clicked(event));
      this.element.on("plotly_relayout", (change) => this.zoomed(change));
      new ResizeObserver(() => this.resized()).observe(this.box);
    }

    draw() {
      const fillsTheScreen = document.documentElement.dataset.stage && innerWidth > 1100; // In a lesson.
      const figure = housedash.isPresenting() || fillsTheScreen ? enlarged(this.figure) : this.figure;
      const layout = { ...structuredClone(figure.layout), ...this.size }; // Plotly writes into it.
      layout.yaxis.range = [...this.range];
      this.isDraft = dragging; // Nobody can point at a chart while holding a slider.
      const data = figure.data.filter(({ meta }) => !(dragging && meta === "hover"));
      if (data.at(-1)?.meta?.ends?.length) data.push(withEndsSpread(data.pop(), layout));
      // A note that keeps gaining and losing a line would make the chart jump, so in a drag it only shrinks.
      this.box.style.maxHeight = dragging ? `${this.size.height}px` : "";
      this.sketch ??= new Sketch(this.box);
      if (dragging && this.sketch.draw(data, layout)) return;
      this.sketch.giveWay(data, layout);
      Plotly.react(this.element, data, layout, CONFIG);
    }

    resized() {
      const { clientWidth: width, clientHeight: height } = this.box;
      if (!width || (width === this.size.width && height === this.size.height)) return;
      this.size = { width, height };
      this.draw();
    }

    // A click waits a moment: it may be the first half of the double click that zooms out.
    clicked({ points: [{ x, y }] }) {
      if (this.wasDragged) return; // On a chart without zoom, Plotly reports a drag as a click.
      const act = () => housedash.act({ action: "click", panel: this.panel, x, y });
      clearTimeout(this.clickTimer);
      this.clickTimer = setTimeout(act, DOUBLE_CLICK_MS);
    }

    zoomed(change) {
      const ends = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
      const isLog = this.figure.layout.xaxis.type === "log";
      const span = ends[0] === undefined ? null : ends.map((end) => (isLog ? 10 ** end : end));
      clearTimeout(this.clickTimer);
      if (!span) this.draw(); // Plotly has picked ranges of its own.
      housedash.act({ action: "zoom", panel: this.panel, span });
    }
  }

  // A copy with larger type, and margins and lines to match.
  function enlarged(figure) {
    const scaled = { font: ["size"], textfont: ["size"], line: ["width"], margin: ["l", "r", "b"] };
    if (figure.layout.meta?.isCrowded) delete scaled.textfont; // Its labels have no room to grow.
    return JSON.parse(JSON.stringify(figure), (key, value) => {
      for (const name of Object.hasOwn(scaled, key) ? scaled[key] : []) if (value[name]) value[name] *= LARGE_TYPE;
      return value;
    });
  }

  // The labels at the lines' ends come last, from low to high. Only here is the chart's height known,
  // and so how near to its line each can stand.
  function withEndsSpread(labels, { height, margin, yaxis: { range: [low, high] } }) {
    const gap = ((high - low) * 1.15 * labels.textfont.size) / Math.max(height - margin.t - margin.b, 40);
    const ends = [...labels.meta.ends];
    for (let i = 0; i < ends.length; i++) ends[i] = Math.max(ends[i], i ? ends[i - 1] + gap : low + gap / 3);
    for (let i = ends.length - 1; i >= 0; i--) ends[i] = Math.min(ends[i], i + 1 < ends.length ? ends[i + 1] - gap : high - gap / 3);
    return { ...labels, y: [...labels.y.slice(0, -ends.length), ...ends] };
  }

  housedash.redrawCharts = () => charts.forEach((chart) => chart.draw());

  housedash.plot = (panel, figure, isFrame) => {
    if (!charts.has(panel)) charts.set(panel, new Chart(panel));
    charts.get(panel).show(figure, isFrame);
  };

  housedash.isDragging = () => dragging;
  housedash.hold = (isHeld) => (dragging = isHeld);
  housedash.settleCharts = () => charts.forEach((chart) => chart.isDraft && !chart.isFrame && chart.show(chart.figure));
  import("./export/print.mjs").then(({ fitToPaper }) => fitToPaper(() => charts.forEach((chart) => chart.resized())));
})();
