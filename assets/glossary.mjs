// Marks the glossary's terms in a page's text, and shows a definition on hover, focus or tap.
//
// The terms come from housedash/web/glossary.py. paint.js offers new text as `housedash:paint`
// before it reaches the page, so during a drag marked text is still changed in place.

/** @typedef {{name: string, definition: string, forms: string[]}} Term */

const PARTS = "#verdict, #tiles, .card > header > h2, .note, .control-head > .label, .help";
const TITLES = ".card > header > h2, .control-head > .label";
const CONTROLS = "a, button, summary, [data-term]"; // Nothing inside these may take the focus.
const HOVER_MS = 200; // So that a pointer on its way to a slider opens nothing.
const MARGIN = 8;

class Glossary {
  #definitions;
  #names;
  #pattern;

  /** @param {Term[]} terms */
  constructor(terms) {
    this.#definitions = new Map(terms.map(({ name, definition }) => [name, definition]));
    this.#names = new Map(terms.flatMap(({ name, forms }) => forms.map((form) => [form.toLowerCase(), name])));
    const longestFirst = [...this.#names.keys()].toSorted((a, b) => b.length - a.length);
    this.#pattern = new RegExp(`\\b(${longestFirst.join("|")})s?\\b`, "gi");
  }

  /** @param {string} name */
  definition(name) {
    return this.#definitions.get(name) ?? "";
  }

  /**
   * Mark the first use of each term, unless the title or the label above has it already.
   * @param {Element} part
   * @param {Node} content The part itself, or what is about to replace its children.
   */
  mark(part, content) {
    const title = part.closest(".card, .control")?.querySelector(TITLES);
    const above = title && title !== part ? title.querySelectorAll("[data-term]") : [];
    const seen = new Set([...above].map((term) => term.getAttribute("data-term")));
    for (const text of textsIn(content)) {
      const pieces = [];
      let from = 0;
      for (const { 0: words, 1: form, index } of text.data.matchAll(this.#pattern)) {
        const name = this.#names.get(form.toLowerCase());
        if (!name || seen.has(name)) continue;
        seen.add(name);
        pieces.push(text.data.slice(from, index), marked(words, name));
        from = index + words.length;
      }
      if (from) text.replaceWith(...pieces, text.data.slice(from));
    }
  }
}

/** @param {Node} content */
function textsIn(content) {
  const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(/** @type {Text} */ (walker.currentNode));
  return texts.filter((text) => !text.parentElement?.closest(CONTROLS));
}

/**
 * @param {string} words
 * @param {string} name
 */
function marked(words, name) {
  const term = Object.assign(document.createElement("span"), { className: "term", tabIndex: 0, textContent: words });
  term.dataset.term = name;
  return term;
}

/** The one tooltip. As a popover it lies above everything, so no scrolling box can clip it. */
class Tooltip {
  #box = Object.assign(document.createElement("div"), { id: "definition", role: "tooltip", popover: "manual" });
  /** @type {HTMLElement | undefined} */
  #term;
  #watcher = new MutationObserver(() => this.#term?.isConnected || this.hide());

  /** @param {EventTarget | null} target */
  contains(target) {
    return target instanceof Node && this.#box.contains(target);
  }

  /** @param {HTMLElement} term */
  show(term) {
    this.hide();
    const name = term.dataset.term ?? "";
    const heading = Object.assign(document.createElement("b"), { textContent: `${name}. ` });
    this.#box.replaceChildren(heading, glossary?.definition(name) ?? "");
    (this.#term = term).setAttribute("aria-describedby", this.#box.id);
    document.body.appendChild(this.#box).showPopover();
    this.#watcher.observe(document.body, { childList: true, subtree: true });
    this.place();
  }

  /** Above the term if there is room, since a lever's slider is below its label. */
  place() {
    if (!this.#term) return;
    const term = this.#term.getClientRects()[0];
    if (!term || term.bottom < 0 || term.top > innerHeight) return this.hide();
    const { offsetWidth: width, offsetHeight: height, style } = this.#box;
    const above = term.top - height - MARGIN / 2;
    style.top = `${above >= MARGIN ? above : term.bottom + MARGIN / 2}px`;
    style.left = `${Math.max(MARGIN, Math.min(term.left, document.documentElement.clientWidth - width - MARGIN))}px`;
  }

  hide() {
    this.#watcher.disconnect();
    this.#term?.removeAttribute("aria-describedby");
    this.#term = undefined;
    this.#box.remove();
  }
}

/** @type {Glossary | undefined} */
let glossary;
const tooltip = new Tooltip();
let hoverTimer = 0;

/** Once the page is there, read its glossary and mark the text that it came with. */
function start() {
  const terms = glossary ? null : document.querySelector("[data-glossary]")?.getAttribute("data-glossary");
  if (!terms) return;
  glossary = new Glossary(JSON.parse(terms));
  for (const part of document.querySelectorAll(PARTS)) glossary.mark(part, part);
}

/**
 * Show the definition of the term that an event is on, or else hide the one on show.
 * @param {Event} event
 */
function follow({ target }) {
  clearTimeout(hoverTimer);
  if (target instanceof HTMLElement && target.dataset.term && target.isConnected) tooltip.show(target);
  else if (!tooltip.contains(target)) tooltip.hide();
}

start();
addEventListener("housedash:scenario", start);
addEventListener("housedash:paint", (event) => {
  const { target, detail } = /** @type {CustomEvent<DocumentFragment>} */ (event);
  if (target instanceof Element && target.matches(PARTS)) glossary?.mark(target, detail);
});

addEventListener("focusin", follow);
addEventListener("pointerdown", follow);
addEventListener("pointerover", (event) => {
  if (event.pointerType === "touch" || event.buttons) return;
  clearTimeout(hoverTimer);
  hoverTimer = setTimeout(follow, HOVER_MS, event);
});
addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  clearTimeout(hoverTimer);
  tooltip.hide();
});
addEventListener("scroll", () => tooltip.place(), { capture: true, passive: true });
