// The app's place on its host. It may be served under a path, so no other script writes an address from the root.

const ROOT = new URL("../../..", import.meta.url).pathname.slice(0, -1);

/** Whether the page's own address would lead anyone else to their own machine. */
export const isLocal = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);

/** @param {string} path One of the app's own, such as "/health". */
export const urlOf = (path) => ROOT + path;

/** The open page's own path, such as "/explore". The prefix is counted off, for it may be escaped another way. */
export const pagePath = () =>
  `/${location.pathname.split("/").slice(ROOT.split("/").length).filter(Boolean).join("/")}`;

/** @param {string} path The page to show, without loading the app again. */
export function goTo(path) {
  history.pushState(null, "", urlOf(path));
  // Dash reads the address again, as it does after Back.
  dispatchEvent(new PopStateEvent("popstate"));
}
