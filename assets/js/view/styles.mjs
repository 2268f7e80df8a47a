// The colours and dashes of a comparison's entries.

export const DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot", "2px,6px", "14px,3px"];

/**
 * An algorithm keeps its colour on every page, so entries that share one differ in their dashes.
 * @param {string[]} algorithms
 */
export const entryStyles = (algorithms) =>
  algorithms.map((name, at) => ({
    colour: `algorithm-${name}`,
    dash: DASHES[algorithms.slice(0, at).filter((other) => other === name).length],
  }));
