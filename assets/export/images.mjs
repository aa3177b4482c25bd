/** Turns figures that the server has laid out for a file into PNG or SVG. */

/**
 * @typedef {{data: object[], layout: {width: number, height: number}}} Figure
 * @typedef {"png" | "svg"} Format
 * @typedef {{toImage(figure: object, options: object): Promise<string>}} Plotly
 */

/** A PNG's pixels for each of its figure's. housedash/web/brief/pictures.py expects this. */
const SCALE = 2;

/**
 * @param {Figure} figure
 * @param {Format} format
 */
export function toDataUrl(figure, format) {
  const { Plotly } = /** @type {Window & {Plotly?: Plotly}} */ (window);
  if (!Plotly) throw new Error("The charts have not loaded yet.");
  const { width, height } = figure.layout;
  const config = { typesetMath: false }; // A scenario's name may hold dollar signs.
  return Plotly.toImage({ ...figure, config }, { format, width, height, scale: format === "png" ? SCALE : 1 });
}

/**
 * @param {Figure} figure
 * @param {Format} format
 */
export async function toFile(figure, format) {
  return (await fetch(await toDataUrl(figure, format))).blob();
}

/**
 * PNG files in base 64, for the Word file.
 * @param {Figure[]} figures
 */
export async function toPictures(figures) {
  const urls = await Promise.all(figures.map((figure) => toDataUrl(figure, "png")));
  return urls.map((url) => url.slice(url.indexOf(",") + 1));
}
