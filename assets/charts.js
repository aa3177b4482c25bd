// Charts in the browser: axes that hold still during a drag, clicks, zooms and images.
(() => {
  const housedash = (window.housedash ??= {});
  const DOUBLE_CLICK_MS = 250;
  const latest = new Map(); // By panel: the figure from the server, and the y range on screen.
  let dragging = false;
  let clickTimer;

  housedash.isDragging = () => dragging;

  housedash.plot = (name, figure) => {
    const range = (dragging && latest.get(name)?.range) || figure.layout.yaxis.range;
    latest.set(name, { figure, range });
    const layout = structuredClone(figure.layout); // Plotly writes into the layout it is given.
    layout.yaxis.range = [...range];
    dash_clientside.set_props({ chart: name }, { figure: { data: figure.data, layout } });
  };

  addEventListener("pointerdown", ({ target }) => (dragging = Boolean(target.closest?.(".slider"))), true);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, release, true);

  function release() {
    if (!dragging) return;
    dragging = false;
    for (const [name, { figure, range }] of latest) {
      if (String(range) !== String(figure.layout.yaxis.range)) housedash.plot(name, figure);
    }
    housedash.released();
  }

  function triggered() {
    const { triggered_id: id, triggered: [event] = [] } = dash_clientside.callback_context;
    return [id?.chart, event?.value];
  }

  // A click waits a moment: it may be the first half of the double click that zooms out.
  function chartClicked() {
    const [panel, click] = triggered();
    if (!click?.points?.length) return;
    const { x, y } = click.points[0];
    clearTimeout(clickTimer);
    clickTimer = setTimeout(() => housedash.act({ action: "click", panel, x, y }), DOUBLE_CLICK_MS);
  }

  function chartZoomed() {
    const [panel, change] = triggered();
    if (!change || !("xaxis.range[0]" in change || "xaxis.autorange" in change)) return;
    clearTimeout(clickTimer);
    const { figure } = latest.get(panel);
    const ends = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    const span = figure.layout.xaxis.type === "log" ? ends.map((end) => 10 ** end) : ends;
    if (change["xaxis.autorange"]) housedash.plot(panel, figure);
    housedash.act({ action: "zoom", panel, span: change["xaxis.autorange"] ? null : span });
    dash_clientside.set_props({ chart: panel }, { relayoutData: null }); // Or a repeat goes unheard.
  }

  // On the page the title stands outside the figure; an image has to carry its own.
  housedash.saveImage = (card, format) => {
    const { figure } = latest.get(card.dataset.panel);
    const layout = structuredClone(figure.layout);
    const text = card.querySelector("h2").textContent;
    const font = { size: 16, color: layout.hoverlabel.font.color };
    layout.title = { text, font, x: 0, xref: "paper", xanchor: "left" };
    layout.margin = { l: 70, r: layout.margin.r + 16, t: 56, b: 52 };
    const size = { width: 900, height: 520, scale: format === "png" ? 2 : 1 };
    Plotly.downloadImage({ data: figure.data, layout }, { format, filename: `housedash-${card.dataset.panel}`, ...size });
  };

  Object.assign(((window.dash_clientside ??= {}).housedash ??= {}), { chartClicked, chartZoomed });
})();
