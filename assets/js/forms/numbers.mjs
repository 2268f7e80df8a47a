// Numbers as people type them. A browser's own number box drops a comma that its language does not use,
// and so reads 0,5 as 5. Every box is a text box instead, and is read here.

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}([.,\s])\d{3}(\1\d{3})*$/;

/**
 * A comma is a decimal point. An empty box gives null, and text that is no number stays text, for the server to name.
 * @param {string} typed
 * @param {boolean} [whole] A whole number has no decimals, so there 20,000 is twenty thousand, as the pages print it.
 * @returns {number | string | null}
 */
export function readNumber(typed, whole = false) {
  const text = typed.trim().replaceAll("−", "-");
  if (text === "") return null;
  if (whole && THOUSANDS.test(text)) return Number(text.replace(/[.,\s]/g, ""));
  const value = DECIMAL.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
  return Number.isFinite(value) ? value : text;
}

/**
 * Spaces and semicolons separate the items. So does a comma, unless it can be a decimal point.
 * @param {string} typed
 * @param {boolean} whole
 */
export function readList(typed, whole) {
  const pieces = typed.split(/,*[\s;]+|,+$/);
  const items = pieces.flatMap((piece) => (whole || typeof readNumber(piece) === "string" ? piece.split(",") : piece));
  return items.filter(Boolean).map((item) => readNumber(item));
}

/**
 * How a list was read, if a comma in it could have been meant the other way.
 * @param {string} typed
 */
export function listReading(typed) {
  if (!/(^|[\s;,])[+−-]?\d*,\d+($|[\s;,])/.test(typed)) return "";
  const items = readList(typed, false);
  if (items.length === 1) return `Read as one number, ${items[0]}. A space separates two.`;
  return `Read as ${items.length} numbers: ${items.join("; ")}`;
}

/**
 * The up and down arrows step a box, as they would a browser's own.
 * @param {KeyboardEvent} event
 */
export function stepByArrow(event) {
  const { target: box, key } = event;
  const direction = { ArrowUp: 1, ArrowDown: -1 }[key];
  if (!direction || !(box instanceof HTMLInputElement) || box.type !== "text") return;
  const field = box.closest("[data-step]");
  if (!(field instanceof HTMLElement)) return;
  const value = readNumber(box.value || box.placeholder, field.dataset.kind === "integer");
  if (typeof value !== "number") return;
  event.preventDefault();
  typeInto(box, String(Number((value + direction * Number(field.dataset.step)).toFixed(9))));
}

/**
 * Change an input as a user would, so that Dash and the draft both hear of it.
 * @param {HTMLInputElement} box
 * @param {string} next
 */
export function typeInto(box, next) {
  // React watches the element's own setter, and would take the event for no change.
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")?.set?.call(box, next);
  box.dispatchEvent(new Event("input", { bubbles: true }));
}
