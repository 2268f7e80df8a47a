// A plot as a figure for a report: one size, a white ground, its title above and a caption below.
import { download } from "../../dom.mjs";
import { shape, sheetLook } from "../sheet.mjs";
import { REPORT_FONT, wrapped } from "../text-width.mjs";
import { chartDrawing } from "./chart.mjs";
import { lightener } from "./colours.mjs";
import { sheetDrawing } from "./sheet.mjs";

/** @typedef {{ parts: Element[], width: number, height: number, scale: number }} Drawing `scale` times too large. */

/** Across a page's 16 cm its text is 8.5 points high, and the PNG has 300 dots an inch. */
const [WIDTH, HEIGHT, PNG_SCALE] = [640, 480, 3];
const PADDING = 12;
const GAP = 6;
/** A long caption makes the figure taller, and not the plot smaller than this. */
const LEAST_PLOT_HEIGHT = 330;
const TITLE = { size: 14, weight: "bold", leading: 18 };
const CAPTION = { size: 11, weight: "normal", leading: 14 };

/**
 * Save the plot that a panel shows. Returns why it could not, or "".
 * @param {Element} panel
 * @param {string} name
 * @param {string} format "svg" or "png".
 * @param {string | null} [caption] Without one, the figure names its page.
 */
export async function saveFigure(panel, name, format, caption) {
  const plot = /** @type {HTMLElement | null} */ (panel.querySelector(".plot:not([hidden])"));
  let /** @type {Element | null} */ figure;
  try {
    figure =
      plot && (await figureFor(plot, panel.querySelector("h2, h3")?.textContent ?? "", caption || document.title));
  } catch (error) {
    if (!plot?.querySelector(".no-webgl")) throw error;
    return "The 3D view needs WebGL, which this browser lacks. The map can be saved instead.";
  }
  if (!figure) return "This plot has not been drawn yet, so there is nothing to save.";
  const text = new XMLSerializer().serializeToString(figure);
  download(`${name}.${format}`, format === "svg" ? text : await pngOf(text));
  return "";
}

/**
 * @param {HTMLElement} plot
 * @param {string} title
 * @param {string} caption
 */
async function figureFor(plot, title, caption) {
  const width = WIDTH - 2 * PADDING;
  const [above, below] = [paragraph(title, width, TITLE), paragraph(caption, width, CAPTION)];
  const spare = HEIGHT - 2 * (PADDING + GAP) - above.height - below.height;
  const room = { width, height: Math.max(spare, LEAST_PLOT_HEIGHT) };
  const drawing = await (plot.matches(".sheet") ? sheetDrawing : chartDrawing)(plot, room);
  if (!drawing) return null;
  const { scale } = drawing;
  const plotHeight = Math.max(room.height, Math.round(drawing.height / scale));
  const [left, top] = [(WIDTH - drawing.width / scale) / 2, PADDING + above.height + GAP];
  const size = { width: WIDTH, height: HEIGHT + plotHeight - spare };
  const fill = lightener()(sheetLook().ink);
  return shape(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": REPORT_FONT, fill },
    shape("rect", { ...size, fill: "#ffffff" }),
    above.at(PADDING, "title"),
    shape("g", { transform: `translate(${left},${top}) scale(${1 / scale})` }, ...drawing.parts),
    below.at(top + plotHeight + GAP, "caption"),
  );
}

/**
 * @param {string} text
 * @param {number} width
 * @param {typeof TITLE} style
 */
function paragraph(text, width, { size, weight, leading }) {
  const lines = wrapped(text, width, `${weight} ${size}px ${REPORT_FONT}`);
  /** @type {(top: number, id: string) => Element} */
  const at = (top, id) =>
    shape(
      "g",
      { id, "font-size": size, "font-weight": weight },
      ...lines.map((line, row) => shape("text", { x: PADDING, y: top + size + row * leading }, line)),
    );
  return { height: lines.length * leading, at };
}

/** @param {string} svg */
async function pngOf(svg) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
