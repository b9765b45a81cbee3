// Light or dark: the system's choice, unless the user has made another.

import * as dom from "./dom.js";
import * as store from "./store.js";

const system = matchMedia("(prefers-color-scheme: dark)");

function show() {
  const { theme } = dom.root.dataset;
  const dark = theme ? theme === "dark" : system.matches;
  dom.press("theme", dark);
  store.change({ dark });
}

function toggle() {
  const dark = !store.state.dark;
  const theme = dark === system.matches ? "" : dark ? "dark" : "light";
  dom.root.dataset.theme = theme;
  try {
    localStorage.setItem("poibin-theme", theme);
  } catch {
    // Storage may be forbidden; the choice then lasts for this visit.
  }
  show();
}

export function start() {
  system.addEventListener("change", show);
  dom.onAction("theme", toggle);
  show();
}
