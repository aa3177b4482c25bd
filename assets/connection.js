// Says so when the server is gone, even while nobody touches the page.
(() => {
  const housedash = (window.housedash ??= {});
  const NO_SERVER = "The server does not answer. This page keeps your scenario and keeps trying. If you signed in, you may have to reload it.";
  const EVERY_MS = 5000, PATIENCE_MS = 15_000;

  housedash.prefix = () => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  housedash.reached = (isThere) => (isThere ? housedash.unsay(NO_SERVER) : housedash.say(NO_SERVER));

  async function check() {
    if (!document.hidden && document.getElementById("message")) {
      const answer = fetch(`${housedash.prefix()}healthz`, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
      housedash.reached(await answer.then(async (reply) => (await reply.text()) === "OK").catch(() => false));
    }
    setTimeout(check, EVERY_MS);
  }
  setTimeout(check, EVERY_MS);
})();
