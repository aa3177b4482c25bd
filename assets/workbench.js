// The browser's half of the workbench; housedash/web/workbench.py is the server's.
//
// A Dash callback on a slider sends a request for every move and drops each reply that is overtaken,
// so nothing repaints during a drag. Here one request is in flight at a time, and the user's actions
// queue up behind it. Slow panels, and those out of view, are asked for once the levers are at rest.
// While a slider is held, the modules in drag/ show frames that were computed ahead.
(() => {
  const housedash = (window.housedash ??= {});
  const MOST_ACTIONS = 50; // In one request. More can pile up while the server is away.
  const FRESH_STARTS = new Set(["reset", "open", "recall", "preset"]); // The Back button undoes these.

  let page, path, routes, notice; // Where we are, and what to say on arrival.
  let query; // The whole scenario, as in the link.
  let queue = []; // Actions not yet sent...
  let sent = null; // ...and those in flight.
  let stamps = {}; // By panel: what it should show...
  const drawn = {}; // ...and what it does show.
  let wanted = {}; // By input: the value it should have...
  let inputs = {}; // ...and the value Dash holds.
  let lists = {}; // By list: the options it should offer...
  const listed = {}; // ...and those that Dash holds, as JSON.
  const visible = new Set();
  let isDraft = false; // Whether the charts rest on fewer paths, as they may during a drag.
  let heavy = []; // The parts that the server computes as jobs...
  let isPolling = false; // ...whether one is under way...
  let wasBusy = ""; // ...and what the server said about why it waits.
  let awaited = {}; // By part: how far its job had got at the last poll.
  let cancelled = null; // The query whose jobs the user cancelled, and the parts that need them.
  let lastAsked; // The latest request from another script, such as a lesson's.
  const asker = Math.random().toString(36).slice(2);
  let later, laterTimer, addressTimer;
  const dragModule = import("./drag/drag.mjs");
  let drag;
  let frame = null; // The frame on show, until a reply to a later request replaces it.
  let announced; // The inputs' values at the last `housedash:frame`.

  const cards = () => document.querySelectorAll("[data-panel]");
  const isStale = (name) => name in stamps && drawn[name] !== stamps[name];
  const pause = (housedash.pause = (ms) => new Promise((resume) => setTimeout(resume, ms)));

  const viewNow = () => ({ page, asker, query, theme: housedash.theme(), overlaid: housedash.overlaid() });

  // Asks until there is an answer. Requests change nothing on the server, so repeating is safe.
  async function ask(route, request, signal) {
    const body = JSON.stringify({ ...viewNow(), ...request });
    const headers = { "Content-Type": "application/json" };
    while (!signal?.aborted) {
      try {
        const response = await fetch(`${routes}/${route}`, { method: "POST", headers, body, signal });
        const reply = await response.json();
        housedash.reached(true);
        if (!reply.status) return reply;
        paint({ verdict: { children: reply.status } });
      } catch {
        if (signal?.aborted) break;
        housedash.reached(false);
        await pause(1500);
      }
    }
    return {};
  }

  housedash.ask = (route, request, signal) => (lastAsked = ask(route, { ...request, asker: `${asker} ${route}` }, signal));
  housedash.isCancelled = () => cancelled !== null;
  housedash.query = () => query;
  housedash.isAnswered = () => !sent && !queue.length;
  housedash.isDrawn = (names = [...visible]) => housedash.isAnswered() && !names.some(isStale);

  // Go to another scenario of this page.
  housedash.show = (next) => {
    drag?.forget();
    query = next;
    queue = [];
    housedash.act({ action: "refresh" });
  };

  housedash.act = (action) => {
    drag?.forget(); // Its frames were for the scenario before this action.
    enqueue(action);
  };

  // Of several moves of one slider, only the last is worth sending.
  function enqueue(action) {
    const last = queue.at(-1);
    if (action.action === "slide" && last?.action === "slide" && last.key === action.key) queue.pop();
    queue.push(action);
    send();
  }

  async function send() {
    if (sent || !queue.length || query === undefined) return;
    const actions = (sent = queue.splice(0, MOST_ACTIONS).filter(({ action }) => action !== "refresh"));
    const [from, frameBefore] = [query, frame];
    const isFramed = actions.length > 0 && actions.every((action) => action.isFramed);
    isPolling = false;
    later?.abort();
    const slow = setTimeout(() => frame === frameBefore && cards().forEach((card) => card.setAttribute("aria-busy", true)), 400);
    const reply = await ask("live", { actions, visible: [...visible], drawn, dragging: housedash.isDragging(), isFramed });
    clearTimeout(slow);
    if (reply.redirect) {
      sent = null; // The Back button may bring this page back to life.
      writeAddress();
      return location.assign(reply.redirect);
    }
    if (reply.message || notice || actions.length) housedash.say(`${notice} ${reply.message}`.trim());
    notice = "";
    if (reply.stamps && query === from) { // Or else the Back button got in between.
      if (reply.query !== query && actions.some(isFreshStart)) keepInHistory();
      ({ query, stamps, heavy, lists, inputs: wanted } = reply);
      dispatchEvent(new Event("housedash:scenario"));
      if (query !== cancelled?.query) cancelled = null;
      tellOfJobs({});
      clearTimeout(addressTimer);
      addressTimer = setTimeout(writeAddress, 300);
    }
    if (frame === frameBefore && !isFramed) frame = null;
    if (frame) reply.props = reply.panels = undefined; // What is on show is newer.
    for (const [name, { stamp }] of Object.entries(reply.panels ?? {})) drawn[name] = stamp;
    isDraft = reply.isDraft;
    sent = null;
    if (isDraft && !housedash.isDragging()) queue.push({ action: "refresh" });
    send(); // Before drawing, so that the server works meanwhile.
    setInputs();
    paint(reply.props);
    draw(reply.panels);
    reply.handouts?.forEach(housedash.hand);
  }

  function draw(panels = {}) {
    for (const { props } of Object.values(panels)) paint(props);
    for (const [name, { figure }] of Object.entries(panels)) if (figure) housedash.plot(name, figure);
    markStale();
    planLater();
    const isCurrent = (name) => drawn[name]?.startsWith(stamps[name]); // A preview counts.
    const due = housedash.isDragging() ? ["headline"] : [...visible];
    if (!frame && Object.keys(panels).length && due.every(isCurrent)) announce(wanted);
  }

  function markStale() {
    for (const card of cards()) {
      const { panel } = card.dataset;
      const isBusy = String(isStale(panel) && !frame?.panels[panel]);
      if (card.ariaBusy !== isBusy) card.ariaBusy = isBusy;
    }
  }

  const isMoveOf = (key, action) => action.action === "refresh" || (action.action === "slide" && action.key === key);

  // The headline, the tiles, the charts and the lever's box all change at once.
  function showFrame(key, next) {
    frame = { ...next };
    queue = queue.filter((action) => action.isFramed || !isMoveOf(key, action)); // Their replies would be older than this.
    const box = JSON.stringify({ action: "type", key });
    // The charts go first: choosing a canvas's font works out the styles of all text changed before it.
    for (const [name, { figure }] of Object.entries(frame.panels)) {
      drawn[name] = "a frame";
      if (figure) housedash.plot(name, figure, true);
    }
    document.getElementById(box).value = frame.text;
    paint(frame.props);
    for (const { props } of Object.values(frame.panels)) paint(props);
    markStale();
    boxesWritten.add(box);
    announce({ ...wanted, [box]: frame.text });
  }

  function announce(values) {
    const shown = JSON.stringify(Object.entries(values).filter(([id]) => !id.includes('"slide"')));
    if (shown !== announced) dispatchEvent(new Event("housedash:frame"));
    announced = shown;
  }

  // What is in view comes first. Of the rest, heavy parts are asked for one at a time.
  function planLater() {
    clearTimeout(laterTimer);
    const stale = Object.keys(stamps).filter((name) => isStale(name) && !cancelled?.parts.includes(name));
    const inView = stale.filter((name) => visible.has(name));
    const light = stale.filter((name) => !heavy.includes(name));
    const next = [inView, light, stale.slice(0, 1)].find((names) => names.length);
    if (next) laterTimer = setTimeout(sendLater, isPolling ? 200 : inView.length ? 60 : 900, next);
  }

  async function sendLater(names) {
    if (sent || later || housedash.isDragging()) return;
    const { signal } = (later = new AbortController());
    const reply = await ask("later", { panels: names }, signal);
    later = null;
    if (reply.message) return housedash.say(reply.message);
    const { panels = {}, progress = {}, busy = "" } = signal.aborted ? {} : reply;
    if (busy) housedash.say(busy);
    else if (wasBusy) housedash.unsay(wasBusy);
    wasBusy = busy;
    isPolling = Object.keys(progress).length > 0;
    tellOfJobs(progress);
    for (const card of cards()) {
      card.toggleAttribute("data-job", card.dataset.panel in progress);
      card.style.setProperty("--done", progress[card.dataset.panel] ?? 0);
    }
    for (const [name, { stamp }] of Object.entries(panels)) drawn[name] = stamp;
    draw(panels);
  }

  // `move` is where the slider was let go, if the server has yet to hear of that.
  function released(move) {
    housedash.hold(false);
    if (move || isDraft) enqueue(move ?? { action: "refresh" });
    housedash.settleCharts();
    setInputs();
    planLater();
  }

  // jobs.mjs shows the time left, and has the button that cancels and resumes.
  function tellOfJobs(progress) {
    if (!cancelled) awaited = progress;
    dispatchEvent(new CustomEvent("housedash:jobs", { detail: { progress, isCancelled: cancelled !== null } }));
  }

  addEventListener("housedash:cancel", async () => {
    cancelled = { query, parts: [...heavy, ...Object.keys(awaited)] };
    tellOfJobs({});
    planLater();
    await lastAsked; // A poll that arrived after the cancellation would join the job again.
    while (later) await pause(20);
    if (cancelled) ask("cancel", {});
  });

  addEventListener("housedash:resume", () => {
    cancelled = null;
    tellOfJobs(awaited);
    planLater();
  });

  const painted = new Map(); // By id: what was last painted, to skip what is unchanged.
  function paint(byId = {}) {
    for (const [id, props] of Object.entries(byId)) {
      const json = JSON.stringify(props);
      if (painted.get(id) !== json) housedash.paint(document.getElementById(id), props);
      painted.set(id, json);
    }
  }

  // An input that the user has changed again since the request left keeps the user's value. During
  // a drag the number boxes are written directly, and Dash hears of it on release.
  const boxesWritten = new Set();
  function setInputs() {
    const pending = [...queue, ...(sent ?? [])];
    for (const [text, value] of Object.entries(wanted)) {
      const id = JSON.parse(text);
      const isPending = pending.some(({ action, key }) => action === id.action && key === id.key);
      if (id.action === "slide") {
        if (!isPending) drag.place(document.getElementById(text), value);
      } else if (id.action === "type" && frame) {
        continue; // The box gives the frame's value.
      } else if (text in lists && listed[text] !== JSON.stringify(lists[text])) {
        listed[text] = JSON.stringify(lists[text]);
        inputs[text] = value;
        dash_clientside.set_props(id, { options: lists[text], value }); // Together, or Dash drops the value.
      } else if (id.action === "type" && housedash.isDragging()) {
        document.getElementById(text).value = value;
        boxesWritten.add(text);
      } else if (!isPending) {
        if (boxesWritten.delete(text)) document.getElementById(text).value = value;
        if (inputs[text] !== value) dash_clientside.set_props(id, { value: (inputs[text] = value) });
      }
    }
  }

  // Dash also reports the values set above; only those that differ come from the user.
  function heard(text, value) {
    if (!(text in inputs) || inputs[text] === value || housedash.isPlaying()) return;
    inputs[text] = value;
    housedash.act({ ...JSON.parse(text), value });
  }

  function inputChanged() {
    for (const { prop_id, value } of dash_clientside.callback_context.triggered) {
      heard(prop_id.replace(/\.value$/, ""), value);
    }
  }

  const isFreshStart = ({ action, key }) => FRESH_STARTS.has(action) || FRESH_STARTS.has(key);

  // The links to this model's other pages take the scenario along.
  function writeAddress() {
    history.replaceState(null, "", (query ? `${path}?${query}` : path) + location.hash);
    for (const link of document.querySelectorAll(".related a")) link.search = query;
  }

  function keepInHistory() {
    writeAddress();
    history.pushState(null, "", location.href);
  }

  function readAddress() {
    clearTimeout(addressTimer);
    housedash.show(location.search.slice(1));
    dispatchEvent(new Event("housedash:address"));
  }

  async function start(arrival) {
    document.title = `${arrival.title} - housedash`;
    if (page || !arrival.page) return;
    housedash.arrival = arrival;
    ({ page, path, routes, notice, inputs } = arrival);
    const [{ Drag }] = await Promise.all([dragModule, housedash.chartsReady]);
    while (!cards().length) await pause(10);
    drag = new Drag({
      route: arrival.hasFrames ? `${routes}/frames` : null,
      view: () => ({ ...viewNow(), visible: [...visible].sort() }),
      isAnswered: housedash.isAnswered,
      isKnown: (key) => query !== undefined && [...queue, ...(sent ?? [])].every((action) => isMoveOf(key, action)),
      hold: () => housedash.hold(true),
      send: enqueue,
      show: showFrame,
      released,
    });
    housedash.slide = (slider, along) => drag.slide(slider, along);
    housedash.letGo = () => drag.release();
    const watcher = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) {
        visible[isIntersecting ? "add" : "delete"](target.dataset.panel);
      }
      if (query === undefined) readAddress();
      planLater();
    });
    for (const card of cards()) watcher.observe(card);
    addEventListener("popstate", readAddress);
    addEventListener("pageshow", ({ persisted }) => persisted && readAddress());
  }

  (window.dash_clientside ??= {}).housedash = { start, inputChanged, refresh: () => housedash.act({ action: "refresh" }) };
})();
