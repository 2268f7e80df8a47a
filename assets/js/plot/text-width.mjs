// Measuring and wrapping the text of an exported figure.

/** Faces with equal widths, one of which every system has. A file cannot count on the page's own. */
export const REPORT_FONT = "Arial, Helvetica, Liberation Sans, sans-serif";
const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {string} text
 * @param {string} font As CSS has it, with its size.
 */
export function widthOf(text, font) {
  if (!ruler) return 0;
  ruler.font = font;
  return ruler.measureText(text).width;
}

/**
 * XML has no way to write a control character or half of a surrogate pair.
 * @param {string} text
 */
export const printable = (text) => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

/**
 * Lines that are no wider than this. A word is broken only if it is too long for a line of its own.
 * @param {string} text
 * @param {number} width
 * @param {string} font
 */
export function wrapped(text, width, font) {
  /** @param {string} line */
  const fits = (line) => widthOf(line, font) <= width;
  /** @type {string[]} */
  const lines = [];
  for (const word of printable(text).split(" ").filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length && fits(joined)) lines[lines.length - 1] = joined;
    else if (fits(word)) lines.push(word);
    else {
      lines.push("");
      for (const letter of word) {
        if (fits(lines[lines.length - 1] + letter)) lines[lines.length - 1] += letter;
        else lines.push(letter);
      }
    }
  }
  return lines;
}
