/**
 * Plotly draws at a fixed size, and no script runs once the browser has laid the page out for paper.
 * So just before that, print.css gives each chart its size on paper and it is drawn again.
 *
 * @param {() => void} fitCharts Draws every chart at the present size of its box.
 */
export function fitToPaper(fitCharts) {
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      document.documentElement.toggleAttribute("data-printing", event === "beforeprint");
      fitCharts();
    });
  }
}
