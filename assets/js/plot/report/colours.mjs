// The light theme's colours in place of the dark theme's.

/** Returns a function that lightens one colour, and leaves any that is not the dark theme's as it is. */
export function lightener() {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  /** @param {string} selector */
  const valuesUnder = (selector) =>
    new Map(
      rules
        .flatMap((rule) => (rule instanceof CSSStyleRule && rule.selectorText === selector ? [rule.style] : []))
        .flatMap((style) => [...style].map((name) => [name, style.getPropertyValue(name).trim()])),
    );
  const light = valuesUnder("html:root");
  const dark =
    document.documentElement.dataset.bsTheme === "dark" ? valuesUnder('html:root[data-bs-theme="dark"]') : [];
  const pairs = new Map([...dark].map(([name, value]) => [value, light.get(name)]));
  /** @param {string} colour Two more hex digits may give its opacity. */
  return (colour) => pairs.get(colour) ?? colour.replace(/^#[\da-f]{6}/i, (hex) => pairs.get(hex) ?? hex);
}
