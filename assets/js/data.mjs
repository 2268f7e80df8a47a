// Plain JSON data: comparing it, and reading or replacing a value deep inside it.

/**
 * Whether two pieces of JSON are equal, whatever the order of their keys.
 * @param {any} a
 * @param {any} b
 * @returns {boolean}
 */
export function same(a, b) {
  if (a === b || a === null || b === null || typeof a !== "object" || typeof b !== "object") return a === b;
  if (Array.isArray(a)) return a.length === b.length && a.every((item, at) => same(item, b[at]));
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], b[key]));
}

/**
 * The value at a path such as `goal.nulls.0.angle_deg`, or undefined if there is none.
 * @param {any} data
 * @param {string} path
 * @returns {any}
 */
export const valueAt = (data, path) => path.split(".").reduce((holder, key) => holder?.[key], data);

/**
 * A copy of the data with one value replaced. All that lies off the path is shared with the original.
 * @template Data
 * @param {Data} data
 * @param {string} path
 * @param {unknown} value
 * @returns {Data}
 */
export function withValue(data, path, value) {
  const [key, ...rest] = path.split(".");
  const inner = rest.length ? withValue(valueAt(data, key) ?? {}, rest.join("."), value) : value;
  return /** @type {Data} */ (Array.isArray(data) ? data.with(Number(key), inner) : { ...data, [key]: inner });
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
