// A hand-drawn sheet, drawn again for a report.

import { h } from "../../dom.mjs";
import { sheetPainters } from "../fitted.mjs";
import { shape, sheetLook } from "../sheet.mjs";
import { lightener } from "./colours.mjs";

/** @import { Size } from "../fitted.mjs" */
/** @import { Drawing } from "./figure.mjs" */

const POLL_MS = 30;

/**
 * Null if the sheet has not been drawn yet.
 * @param {HTMLElement} sheet
 * @param {Size} room
 * @returns {Promise<Drawing | null>}
 */
export async function sheetDrawing(sheet, room) {
  const paint = sheetPainters.get(sheet);
  if (!paint) return null;
  const { scale } = sheetLook();
  const style = `position: fixed; top: 0; left: 0; visibility: hidden; width: ${scale * room.width}px; height: ${scale * room.height}px`;
  const blank = document.body.appendChild(h("div", { class: "sheet", style }));
  try {
    paint(blank);
    // A large array's map is coarse at first.
    while (blank.querySelector('[aria-busy="true"]')) await new Promise((done) => setTimeout(done, POLL_MS));
    return copyOf(blank, room);
  } finally {
    blank.remove();
  }
}

/**
 * @param {HTMLElement} sheet
 * @param {Size} room
 * @returns {Drawing | null}
 */
function copyOf(sheet, room) {
  const frame = sheet.getBoundingClientRect();
  const parts = [...sheet.querySelectorAll("canvas, svg")].map((layer, at) => {
    if (layer instanceof HTMLCanvasElement) return imageOf(layer, frame, `canvas-${at}`);
    return shape("g", {}, .../** @type {Element} */ (layer.cloneNode(true)).children);
  });
  if (!parts.length) return null;
  const lighten = lightener();
  for (const part of parts.flatMap((layer) => [...layer.querySelectorAll("*")])) {
    part.removeAttribute("font-family");
    for (const name of ["fill", "stroke", "stop-color"]) {
      const colour = part.getAttribute(name);
      if (colour) part.setAttribute(name, lighten(colour));
    }
  }
  const { width, height } = frame;
  return { parts, width, height, scale: Math.max(width / room.width, height / room.height) };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {DOMRect} frame
 * @param {string} id
 */
function imageOf(canvas, frame, id) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const [x, y] = [left - frame.left, top - frame.top];
  const image = shape("image", { x, y, width, height, preserveAspectRatio: "none" });
  // Drawing programs know the older spelling of a link, and no clipping by CSS.
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", canvas.toDataURL());
  const r = canvas.style.clipPath.match(/circle\(([\d.]+)px/)?.[1];
  if (!r) return image;
  image.setAttribute("clip-path", `url(#${id})`);
  return shape(
    "g",
    {},
    shape("clipPath", { id }, shape("circle", { cx: x + width / 2, cy: y + height / 2, r })),
    image,
  );
}
