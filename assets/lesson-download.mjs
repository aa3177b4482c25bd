// The buttons that save a lesson as one HTML file. A job makes it, and this polls until it is there.

const POLL_MS = 500;

/**
 * @typedef {{download(name: string, content: Blob): void, say(text: string): void}} Page What page.js provides.
 */

/**
 * @param {HTMLElement} button
 * @param {string} lesson
 */
async function save(button, lesson) {
  const page = /** @type {Page} */ (Reflect.get(window, "housedash"));
  const label = button.textContent;
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ lesson }) };
  button.ariaDisabled = "true";
  button.textContent = "Preparing\u2026";
  try {
    let response;
    while ((response = await fetch("_lessons/export", request)).status === 202) {
      const { done, message } = await response.json();
      button.textContent = `Preparing: ${Math.round(100 * done)}%`;
      if (message) page.say(message);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    if (response.ok) page.download(`housedash-lesson-${lesson}.html`, await response.blob());
    else page.say((await response.json()).message);
  } catch {
    page.say("The lesson could not be saved, because the server did not answer.");
  }
  button.ariaDisabled = null;
  button.textContent = label;
}

addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && target.dataset.export && !target.ariaDisabled) save(target, target.dataset.export);
});
