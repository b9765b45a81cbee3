// Present and embed modes: which is on, the arrow keys, and hiding the answer.

import * as dom from "./dom.js";
import * as form from "./form.js";
import * as link from "./link.js";
import * as question from "./question.js";
import * as store from "./store.js";

const { state } = store;
const DIRECTIONS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
const STEPPED = '#form .stepped [type="text"], #form .question input';
let lastFocused = null;

/** The field that the arrow keys step: the last one touched, or else the first. */
function chosen() {
  const inputs = dom.all(STEPPED).filter((input) => input.offsetParent);
  return inputs.includes(lastFocused) ? lastFocused : inputs[0];
}

function markChosen() {
  const marked = state.present && chosen();
  for (const input of dom.all(STEPPED)) input.classList.toggle("chosen", input === marked);
}

function show(changed) {
  dom.root.toggleAttribute("data-present", state.present);
  dom.root.toggleAttribute("data-embed", state.embed);
  dom.root.toggleAttribute("data-hide", state.hide);
  dom.press("hide", state.hide);
  if (state.present || changed.has("present")) markChosen();
  if (state.embed) {
    const whole = link.write({ ...state, embed: false }, { longest: 100_000 });
    dom.one("#open-whole").href = `${location.href.split("#")[0]}#${whole}`;
  }
  if (changed.has("present") && !state.present && document.fullscreenElement) document.exitFullscreen();
}

function enter() {
  store.change({ present: true });
  dom.one("#headline").focus();
  dom.root.requestFullscreen?.().catch(() => {}); // Refused in a frame; the window is filled all the same.
}

function leave() {
  if (!state.present) return;
  store.change({ present: false, hide: false });
  dom.action("present").focus();
}

function onKey(event) {
  if (!state.present || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Escape") return leave();
  if (event.target.matches("input, select, textarea")) return;
  if (event.key.toLowerCase() === "h") return store.change({ hide: !state.hide });
  const input = DIRECTIONS[event.key] && chosen();
  if (!input) return;
  event.preventDefault();
  if (input.closest(".question")) question.step(input, DIRECTIONS[event.key]);
  else form.step(input.name, DIRECTIONS[event.key]);
}

export function start() {
  store.watch(show);
  show(new Set());
  dom.onAction("present", enter);
  dom.onAction("leave", leave);
  dom.onAction("hide", () => store.change({ hide: !state.hide }));
  dom.onAction("reveal", () => store.change({ hide: false }));
  addEventListener("keydown", onKey);
  // In full screen the browser keeps Escape for itself.
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave());
  dom.on("focusin", "#form input", (input) => {
    lastFocused = input.type === "range" ? input.previousElementSibling : input;
    markChosen();
  });
}
