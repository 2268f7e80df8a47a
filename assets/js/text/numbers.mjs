// Numbers and lists as the pages print them.
import { DECLARED } from "../declared.mjs";

/**
 * A number with a true minus sign, or a dash if it does not exist.
 * @param {number | null | undefined} value
 */
export function fixed(value, digits = 2, unit = "") {
  if (value == null) return "–";
  const text = value.toFixed(digits);
  return text.replace("-", Number(text) === 0 ? "" : "−") + unit;
}

/** @param {string} text */
export const withMinus = (text) => text.replace(/-(?=\d)/g, "−");

/** @type {(value: number, digits: number, unit: string) => string} */
export const signed = (value, digits, unit) =>
  (Number(value.toFixed(digits)) > 0 ? "+" : "") + fixed(value, digits, unit);

/** @param {number | null | undefined} value */
export const count = (value) => (value == null ? "–" : Math.round(value).toLocaleString("en"));

/** @type {(number: number, noun: string) => string} */
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} angle */
export const degrees = (angle) => fixed(angle, Math.abs(angle - Math.round(angle)) < 0.05 ? 0 : 1, "°");

/**
 * A level in dB. Nothing below the noise floor can be told from rounding error.
 * @type {(level: number, digits: number) => string}
 */
export const depth = (level, digits) =>
  level <= DECLARED.noise_db ? `< ${fixed(DECLARED.noise_db, 0, " dB")}` : fixed(level, digits, " dB");

/**
 * The parts that are there, with commas between them.
 * @param {unknown[]} parts
 */
export const listed = (...parts) => parts.filter(Boolean).join(", ");

/** @param {string[]} items */
export const withAnd = (items) => new Intl.ListFormat("en-GB").format(items);
