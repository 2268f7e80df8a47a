// The browser's storage, which may be full or forbidden. The pages work without it.

/** @typedef {Pick<Storage, "getItem" | "setItem">} Area */

/**
 * A frame on another site may be forbidden storage. What it keeps then lasts as long as the page.
 * @param {"sessionStorage" | "localStorage"} name
 * @returns {Area}
 */
function areaOf(name) {
  try {
    if (window[name]) return window[name];
  } catch {}
  const items = new Map();
  return { getItem: (key) => items.get(key) ?? null, setItem: (key, text) => items.set(key, text) };
}

/** @param {Area} area */
const jsonIn = (area) => ({
  /**
   * Null if there is nothing under the key, or if it is damaged.
   * @param {string} key
   */
  get(key) {
    try {
      return JSON.parse(area.getItem(key) ?? "null");
    } catch {
      return null;
    }
  },

  /**
   * Returns whether there was room.
   * @type {(key: string, value: unknown) => boolean}
   */
  set(key, value) {
    try {
      area.setItem(key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
});

export const thisTab = jsonIn(areaOf("sessionStorage"));
export const thisBrowser = jsonIn(areaOf("localStorage"));
