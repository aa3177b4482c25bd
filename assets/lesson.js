// A lesson on a live page. Its place is in the address's fragment: #lesson=NAME&step=2&answer=1.
(() => {
  const housedash = (window.housedash ??= {});
  const card = () => document.getElementById("lesson") ?? housedash.element("div"); // The Monitor has none.
  let running, stepQuery; // The request under way, and the scenario that the card speaks of.

  // At the stage "question" or "answer", teaching.css shows this panel alone. With no stage, the whole page is back.
  function lookAt(panel, stage) {
    for (const other of document.querySelectorAll(".card")) other.classList.toggle("watched", other.dataset.panel === panel);
    if (stage) document.documentElement.dataset.stage = stage;
    else delete document.documentElement.dataset.stage;
  }

  function leave() {
    running?.abort();
    history.replaceState(null, "", location.pathname + location.search);
    card().replaceChildren();
    lookAt(null);
    housedash.act({ action: "refresh" }); // Any overlay comes back.
  }

  async function follow(takesFocus) {
    running?.abort();
    const { signal } = (running = new AbortController());
    const { lesson, step = 1, answer = 0 } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
    if (!lesson) return card().hasChildNodes() && leave();
    if (!card().hasChildNodes()) lookAt(null, "question"); // No chart may show before the step is known.
    for (let isFirst = true; ; isFirst = false) {
      const reply = await housedash.ask("lesson", { lesson, step, answer }, signal);
      if (signal.aborted) return;
      if (reply.message) {
        housedash.say(reply.message);
        return leave();
      }
      if (reply.page !== housedash.arrival.page) return location.replace(`${reply.page}?${reply.query}${location.hash}`);
      if (isFirst || !reply.isPending) {
        const hadFocus = takesFocus && (isFirst || card().contains(document.activeElement));
        housedash.paint(card(), { children: reply.card });
        if (hadFocus) card().querySelector("h2").focus({ preventScroll: true });
      }
      if (isFirst) {
        housedash.show((stepQuery = reply.query));
        lookAt(reply.lookAt, reply.stage);
        if (takesFocus) scrollTo(0, 0);
      }
      if (!reply.isPending) return;
      do await housedash.pause(300);
      while (housedash.isCancelled() && !signal.aborted);
    }
  }

  // Go to a step and an answer of the present lesson, or with neither, leave it.
  housedash.lesson = (goal) => {
    if (!goal.step) return leave();
    const lesson = new URLSearchParams(location.hash.slice(1)).get("lesson");
    history.pushState(null, "", `#${new URLSearchParams({ lesson, ...goal })}`);
    follow(true);
  };

  addEventListener("housedash:address", () => follow(false));
  addEventListener("housedash:scenario", () => card().toggleAttribute("data-strayed", housedash.query() !== stepQuery));
})();
