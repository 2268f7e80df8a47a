// A sheet's scale labels give way to the outlines that are drawn among them.
import { sheetLook } from "./sheet.mjs";

/** Half a letter's width and half a line's height, at a scale of 1. */
const [HALF_LETTER, HALF_LINE] = [3.2, 7];

/**
 * These parts, without the labels that a line passes through. Symbols do not count, since they move during a run
 * and would make a label blink.
 * @param {Element[]} parts Only centred labels are judged.
 * @param {Element[]} marks Groups of paths in short steps, and symbols.
 */
export function uncrossed(parts, marks) {
  const { scale } = sheetLook();
  const points = marks
    .flatMap((mark) => mark.querySelector("path")?.getAttribute("d")?.split(/[ML]/).slice(1) ?? [])
    .map((point) => point.split(",").map(Number));
  return parts.filter((part) => {
    if (part.tagName !== "text") return true;
    const [x, y] = ["x", "y"].map((name) => Number(part.getAttribute(name)));
    const reach = HALF_LETTER * scale * (part.textContent?.length ?? 0);
    const isCentred = part.getAttribute("text-anchor") === "middle";
    return !(isCentred && points.some(([px, py]) => Math.abs(px - x) < reach && Math.abs(py - y) < HALF_LINE * scale));
  });
}
