// Small helpers for the page. Text only ever goes in as text, never as markup.

export const slot = (name) => document.querySelector(`[data-slot="${name}"]`);
export const button = (action) => document.querySelector(`[data-action="${action}"]`);
export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

export const actionButton = (action, value, label, attributes = {}) =>
  h("button", { type: "button", class: "btn btn-sm btn-quiet", "data-action": action, "data-value": value, ...attributes }, label);

/** Rewriting equal text would make a screen reader say it again. */
export function setText(element, text) {
  if (element && element.textContent !== (text ?? "")) element.textContent = text ?? "";
}
export const say = (name, text) => setText(slot(name), text);

export function table(header, rows) {
  const cells = (row) => row.map((cell, at) => (at ? h("td", {}, cell) : h("th", { scope: "row" }, cell)));
  return h(
    "table",
    {},
    h("thead", {}, h("tr", {}, header.map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", {}, rows.map((row) => h("tr", {}, cells(row)))),
  );
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

export function chooseFile(use) {
  // Safari on iOS may drop the choice of an input that is not in the page.
  document.getElementById("file-chooser")?.remove();
  const input = document.body.appendChild(h("input", { type: "file", id: "file-chooser", hidden: "" }));
  input.addEventListener("change", () => input.files[0] && use(input.files[0]));
  input.click();
}

export function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/** Calls in quick succession become one, just before the next paint. */
export function oncePerFrame(work) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      work();
    });
  };
}
