// Where a double click takes a plot. Plotly's own reset goes back to the first ranges that it ever drew, although the
// beam, the cut or the scale may have changed since.

/**
 * The update that puts every cartesian axis where this layout has it.
 * @param {Record<string, { range?: number[] }>} layout
 */
export const homeView = (layout) =>
  Object.fromEntries(
    Object.entries(layout)
      .filter(([name]) => /^[xy]axis\d*$/.test(name))
      .map(([name, { range }]) => (range ? [`${name}.range`, [...range]] : [`${name}.autorange`, true])),
  );
