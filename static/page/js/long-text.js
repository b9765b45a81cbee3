// Text areas that stay quick with a million lines. The browser would freeze laying those out, so only the start is shown.

import * as dom from "./dom.js";
import * as store from "./store.js";

const { state } = store;
const AREAS = "#form textarea[name]";
/** The browser inserts more than this far more slowly than it takes a new value. */
const LONGEST_INSERTED = 10_000;
const LONGEST_SHOWN = 250_000;
const START = 2000;

const isCut = (area) => !dom.one(".long-text", area.closest(".field")).hidden;

function show(area, text, cut) {
  const notice = dom.one(".long-text", area.closest(".field"));
  const shown = cut ? `${text.slice(0, START)}\n…` : text;
  notice.hidden = !cut;
  if (cut) dom.write(dom.one("span", notice), text.length.toLocaleString("en"));
  if (area.value !== shown) area.value = shown;
}

export function fill(area, text) {
  show(area, text, text.length > LONGEST_SHOWN && area.value !== text);
}

/** The selection within the whole text, where the closing "…" stands for all the rest. */
function selectionIn(area) {
  const whole = state.texts[area.name] ?? "";
  const place = (index) => (isCut(area) && index > START ? whole.length : index);
  return { whole, from: place(area.selectionStart), to: place(area.selectionEnd) };
}

function insert(area, event, data) {
  const text = data.replace(/\r\n?/g, "\n");
  if (text.length <= LONGEST_INSERTED && !isCut(area)) return;
  event.preventDefault();
  const { whole, from, to } = selectionIn(area);
  store.setText(area.name, whole.slice(0, from) + text + whole.slice(to));
  const caret = Math.min(from + text.length, area.value.length);
  area.setSelectionRange(caret, caret);
}

function beforeInput(area, event) {
  const { whole, from, to } = selectionIn(area);
  if (event.data || (isCut(area) && from < to)) return insert(area, event, event.data ?? "");
  if (!isCut(area)) return;
  // Backspace, Enter and the like need the real text, however slow that is.
  show(area, whole, false);
  area.setSelectionRange(from, to);
}

function copy(area, event) {
  if (!isCut(area)) return;
  event.preventDefault();
  const { whole, from, to } = selectionIn(area);
  event.clipboardData.setData("text/plain", whole.slice(from, to));
  if (event.type === "cut") insert(area, event, "");
}

export function start() {
  dom.on("paste", AREAS, (area, event) => insert(area, event, event.clipboardData.getData("text/plain")));
  dom.on("beforeinput", AREAS, beforeInput);
  dom.on("copy", AREAS, copy);
  dom.on("cut", AREAS, copy);
}
