/**
 * Plays a lesson in its exported file, where paint.js and charts.js draw as they do on the dashboard.
 * housedash/web/lesson_export/ writes the contents. The place is kept in the fragment: #step=2&answer=1.
 */

/**
 * @typedef {{label: string, help: string, texts: string[], start: number}} Slider
 * @typedef {{title: string, model: string, question: object[], feedback: object[], explanation: object[], slider: Slider}} Step
 * @typedef {{title: string, takeaway: string, version: string, steps: Step[]}} Words
 * @typedef {{layout: {xaxis: object}}} Figure
 * @typedef {{title: string, figure?: Figure, table?: object, note: string, warnings: string, isPreview: boolean}} Picture
 *
 * @typedef {object} Drawer What paint.js and charts.js provide.
 * @property {Promise<unknown>} chartsReady
 * @property {(element: HTMLElement, props: object) => void} paint
 * @property {(panel: string, figure: object) => void} plot
 * @property {(isHeld: boolean) => void} hold
 * @property {() => void} settleCharts
 */

const housedash = /** @type {Drawer} */ (Reflect.get(window, "housedash"));
const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const paragraph = (/** @type {string} */ className, /** @type {string} */ children) => ({ type: "p", props: { className, children } });
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const root = document.documentElement;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const isWide = matchMedia("(min-width: 1100px)");
// What charts.js asks of a page. Type is large if there is room, axes may grow in a drag, and clicks do nothing.
Object.assign(housedash, { isPresenting: () => isWide.matches, isPlaying: () => true, act() {} });

/**
 * @param {string} packed Compressed JSON in base 64.
 * @returns {Promise<any>}
 */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @type {{words: string, charts: {question: string, frames: string[]}[]}} */
const contents = JSON.parse(byId("contents").textContent ?? "");
/** @type {Words} */
const lesson = await unpack(contents.words);
let place = { step: 1, answer: 0 };
let wanted = ""; // The frame to show. Unpacking takes a moment, in which the slider may move on.

/** @param {Record<string, string>} texts By the id of their elements. */
function write(texts) {
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
}

/** @param {boolean} isVeiled Whether the step has no chart yet, because any would give the answer away. */
function veil(isVeiled) {
  byId("stage").dataset.veiled = String(isVeiled);
}

async function drawChart() {
  const { question, frames } = contents.charts[place.step - 1];
  const { texts, start } = lesson.steps[place.step - 1].slider;
  const at = slider.valueAsNumber;
  const frame = (wanted = place.answer ? frames[at] : question);
  if (!frame) return veil(true);
  /** @type {Record<string, Picture>} */
  const pictures = await unpack(frame);
  if (frame !== wanted) return;
  veil(false);
  const { title, figure, table, note, warnings, isPreview } = pictures[root.dataset.theme ?? "light"];
  write({ "chart-title": title, note, warnings, value: place.answer ? texts[at] : "" });
  slider.ariaValueText = place.answer ? texts[at] + (isPreview ? ", approximate" : "") : null;
  byId("reset").hidden = at === start;
  byId("stage").dataset.preview = String(isPreview);
  byId("body:chart").hidden = !figure;
  byId("table").hidden = !table;
  housedash.paint(byId("table"), { children: table ?? null });
  if (!figure) return;
  // On the dashboard a zoom computes the chart again, which a file cannot do.
  housedash.plot("chart", { ...figure, layout: { ...figure.layout, dragmode: false } });
}

function showStep() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const numberOf = (/** @type {string} */ name, /** @type {unknown[]} */ items) =>
    items.findIndex((_, index) => String(index + 1) === asked.get(name)) + 1;
  const number = numberOf("step", lesson.steps) || 1;
  const step = lesson.steps[number - 1];
  const answer = numberOf("answer", step.feedback);
  const isLast = number === lesson.steps.length;
  place = { step: number, answer };

  const takeaway = isLast && lesson.takeaway && paragraph("takeaway", lesson.takeaway);
  const children = [
    paragraph("where", `Step ${number} of ${lesson.steps.length} \u00b7 ${step.model}`),
    { type: "h2", props: { children: step.title, tabIndex: -1 } },
    answer ? [step.feedback[answer - 1], step.explanation, takeaway] : step.question,
  ];
  housedash.paint(byId("words"), { children });

  const { label, help, texts, start } = step.slider;
  slider.max = String(texts.length - 1);
  slider.valueAsNumber = start;
  write({ label, about: help, low: texts[0], high: texts[texts.length - 1], reset: `Back to ${texts[start]}` });
  write({ next: isLast ? "Start again" : "Next" });
  byId("lever").hidden = !answer || texts.length < 2;
  byId("next").hidden = !answer;
  byId("back").hidden = number === 1 && !answer;
  byId("stage").hidden = byId("onward").hidden = false;
  drawChart();
}

/** @param {{step: number, answer: number}} goal */
function go({ step, answer }) {
  location.hash = `step=${step}&answer=${answer}`;
}

/** @param {boolean} isDark */
function setTheme(isDark) {
  root.dataset.theme = isDark ? "dark" : "light";
  drawChart();
}

function letGo() {
  housedash.hold(false);
  housedash.settleCharts();
}

await housedash.chartsReady;
root.dataset.theme = prefersDark.matches ? "dark" : "light";
write({ title: lesson.title, imprint: `Made with housedash ${lesson.version}. The charts were computed in advance, so this file works offline.` });
showStep();

addEventListener("hashchange", () => {
  showStep();
  scrollTo(0, 0);
  byId("words").querySelector("h2")?.focus({ preventScroll: true });
});
prefersDark.addEventListener("change", () => setTheme(prefersDark.matches));
slider.addEventListener("input", drawChart);
slider.addEventListener("pointerdown", () => housedash.hold(true));
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, letGo);
byId("theme").addEventListener("click", () => setTheme(root.dataset.theme !== "dark"));
byId("next").addEventListener("click", () => go({ step: (place.step % lesson.steps.length) + 1, answer: 0 }));
byId("back").addEventListener("click", () => go({ step: place.answer ? place.step : place.step - 1, answer: 0 }));
byId("reset").addEventListener("click", () => {
  slider.valueAsNumber = lesson.steps[place.step - 1].slider.start;
  slider.focus();
  drawChart();
});
byId("words").addEventListener("click", ({ target }) => {
  const goal = target instanceof HTMLElement && target.dataset.lesson;
  if (goal) go(JSON.parse(goal));
});
