// The browser's half of the workbench; housedash/web/workbench.py is the server's.
//
// Dash sends a request for every move of a slider and drops each reply that is overtaken, so on its
// own nothing repaints during a drag. Here one request is in flight at a time, and the user's
// actions queue up behind it. Slow panels, and those out of view, take a second lane at rest.
(() => {
  const housedash = (window.housedash ??= {});
  const PATIENCE_MS = 8000;
  const NO_SERVER = "The server does not answer. This page keeps your scenario and keeps trying.";
  const FRESH_STARTS = new Set(["reset", "open", "preset"]); // The Back button undoes these.

  let model, path, query, notice;
  let queue = []; // Actions not yet sent.
  let stamps = {}; // By panel: what it should show...
  const drawn = {}; // ...and what it does show.
  const visible = new Set();
  const shown = new Map(); // By component: its properties as last set, to skip what is unchanged.
  let laterTimer, addressTimer;

  // A lane has at most one request in flight, and repeats it until it is answered.
  class Lane {
    n = 0;
    request = null;

    constructor(name) {
      this.store = `${name}-request`;
    }

    send(request) {
      this.request = { ...request, model, query, theme: housedash.theme(), n: ++this.n };
      dash_clientside.set_props(this.store, { data: this.request });
      this.timer = setTimeout(() => {
        housedash.say(NO_SERVER);
        this.send(request);
      }, PATIENCE_MS);
    }

    // Gives the request that the reply answers, or null if it was overtaken.
    settle(reply) {
      if (reply?.n !== this.n || !this.request) return null;
      clearTimeout(this.timer);
      housedash.unsay(NO_SERVER);
      const request = this.request;
      this.request = null;
      return request;
    }
  }
  const live = new Lane("live");
  const later = new Lane("later");

  // Queue an action. Of several moves of one slider, only the last is worth sending.
  housedash.act = (action) => {
    const last = queue.at(-1);
    if (action.action === "slide" && last?.action === "slide" && last.key === action.key) queue.pop();
    queue.push(action);
    sendLive();
  };

  function sendLive() {
    if (live.request || !queue.length || query === undefined) return;
    const actions = queue.filter(({ action }) => action !== "refresh");
    queue = [];
    live.send({ actions, visible: [...visible], drawn: { ...drawn } });
  }

  function liveReply(reply) {
    const request = live.settle(reply);
    if (!request) return;
    if (reply.redirect) return location.assign(reply.redirect);
    if (reply.retry) queue.unshift({ action: "refresh" }, ...request.actions);
    else if (reply.message || notice) housedash.say([notice, reply.message].join(" ").trim());
    else if (request.actions.length) housedash.say("");
    if (reply.stamps) {
      if (reply.query !== query && request.actions.some(isFreshStart)) keepInHistory();
      ({ query, stamps } = reply);
      notice = "";
      clearTimeout(addressTimer);
      addressTimer = setTimeout(writeAddress, 300);
    }

    // The next request leaves before the drawing starts, so that the server works meanwhile.
    const inHand = new Set([...queue].map(({ key }) => key));
    sendLive();
    setTimeout(() => {
      setProps(reply.props, inHand);
      draw(reply.panels);
      reply.handouts?.forEach(housedash.hand);
    });
  }

  function laterReply(reply) {
    if (!later.settle(reply)) return;
    if (reply.message) return housedash.say(reply.message);
    draw(Object.fromEntries(Object.entries(reply.panels).filter(([name, panel]) => panel.stamp === stamps[name])));
  }

  function draw(panels = {}) {
    for (const [name, panel] of Object.entries(panels)) {
      drawn[name] = panel.stamp;
      setProps(panel.props);
      if (panel.figure) housedash.plot(name, panel.figure);
    }
    for (const card of cards()) card.setAttribute("aria-busy", isStale(card.dataset.panel));
    planLater();
  }

  function planLater() {
    clearTimeout(laterTimer);
    const stale = Object.keys(stamps).filter(isStale);
    const inView = stale.filter((name) => visible.has(name));
    if (!stale.length) return;
    laterTimer = setTimeout(
      () => {
        if (live.request || later.request || housedash.isDragging()) return;
        later.send({ panels: inView.length ? inView : stale });
      },
      inView.length ? 60 : 900,
    );
  }
  housedash.released = planLater;

  // An input that the user has moved again since the request left keeps the user's value.
  function setProps(byId = {}, inHand = new Set()) {
    for (const [text, props] of Object.entries(byId)) {
      const id = text.startsWith("{") ? JSON.parse(text) : text;
      const json = JSON.stringify(props);
      const isMoving = id.action === "slide" && (inHand.has(id.key) || queue.some(({ key }) => key === id.key));
      if (isMoving || shown.get(text) === json) continue;
      shown.set(text, json);
      dash_clientside.set_props(id, props);
    }
  }

  // Dash also reports the values set above; only those that differ come from the user.
  function inputChanged() {
    for (const { id, value } of dash_clientside.callback_context.inputs_list[0]) {
      const text = JSON.stringify({ action: id.action, key: id.key });
      const json = JSON.stringify({ value });
      const changed = dash_clientside.callback_context.triggered.some(({ prop_id }) => prop_id === `${text}.value`);
      if (!changed || shown.get(text) === json) continue;
      shown.set(text, json);
      housedash.act({ ...id, value });
    }
  }

  const cards = () => document.querySelectorAll("[data-panel]");
  const isStale = (name) => drawn[name] !== stamps[name];
  const isFreshStart = ({ action, key }) => FRESH_STARTS.has(action) || FRESH_STARTS.has(key);
  const writeAddress = () => history.replaceState(null, "", query ? `${path}?${query}` : path);

  function keepInHistory() {
    writeAddress();
    history.pushState(null, "", location.href);
  }

  function readAddress() {
    clearTimeout(addressTimer);
    query = location.search.slice(1);
    housedash.act({ action: "refresh" });
  }

  function start(arrival) {
    if (model) return;
    ({ model, path, notice } = arrival);
    const watcher = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) {
        visible[isIntersecting ? "add" : "delete"](target.dataset.panel);
      }
      if (query === undefined) readAddress();
      planLater();
    });
    const watchOnceLaidOut = () =>
      cards().length ? cards().forEach((card) => watcher.observe(card)) : requestAnimationFrame(watchOnceLaidOut);
    watchOnceLaidOut();
    addEventListener("popstate", readAddress);
  }

  Object.assign(((window.dash_clientside ??= {}).housedash ??= {}), { start, inputChanged, liveReply, laterReply });
})();
