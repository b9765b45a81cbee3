// Keeps the address and the state in step, with one history entry for each spell of editing.

import * as base64 from "./base64.js";
import * as catalog from "./catalog.js";
import * as dom from "./dom.js";
import * as files from "./files.js";
import * as link from "./link.js";
import * as status from "./status.js";
import * as store from "./store.js";

/** Firefox refuses an address above 1 MiB. */
export const LONGEST_TEXT = 900_000;
const IN_LINK = ["calculator", "texts", "view", "log", "pin", "embed", "present", "hide"];
const SPELL_MS = 3000;
// Browsers refuse a page that writes its history some hundred times in a row.
const BURST = 40;
const REFILL_MS = 400;

const lastTexts = new Map();
let home = "";
let followed = null;
let spell = { cause: "", at: 0 };
let due = null;
let allowance = { writes: BURST, at: 0 };

function write() {
  if (!due) return;
  const method = due.isNewEntry ? "pushState" : "replaceState";
  const { page, timer } = due;
  clearTimeout(timer);
  due = null;
  const text = link.write(page, { longest: LONGEST_TEXT });
  // What the address cannot hold stays in the entry, so that Back and Reload still find it.
  const kept = /[?&]omitted=/.test(text) ? { texts: page.texts } : null;
  try {
    history[method](kept, "", `#${text}`);
  } catch {
    // A sandboxed frame has no history of its own, and an entry's size is limited. The page works without.
  }
  followed = location.hash;
}

function writeIfAllowed() {
  if (!due) return;
  const now = performance.now();
  allowance = { writes: Math.min(BURST, allowance.writes + (now - allowance.at) / REFILL_MS), at: now };
  if (allowance.writes < 1) return;
  allowance.writes -= 1;
  write();
}

/** Writing the address costs the browser about as much as an answer costs Python, so an edit's answer goes first. */
function writeSoon(isNewEntry, isEdit = false) {
  if (isNewEntry) writeIfAllowed();
  due ??= { isNewEntry: false, timer: setTimeout(write, REFILL_MS) };
  due.isNewEntry ||= isNewEntry;
  due.page = { ...store.state };
  if (!isEdit || dom.root.dataset.state !== "busy") writeIfAllowed();
}

function record(changed, cause) {
  lastTexts.set(store.state.calculator, store.state.texts);
  if (cause === "link" || !store.touches(changed, ...IN_LINK)) return;
  const now = performance.now();
  const isNewEntry = !cause || cause !== spell.cause || now - spell.at > SPELL_MS;
  spell = { cause, at: now };
  writeSoon(isNewEntry, Boolean(cause));
}

function show({ page, files: included, problems }) {
  for (const [field, bytes] of Object.entries(included)) files.keep(page.calculator, field, page.texts[field], bytes);
  const fresh = page.calculator === store.state.calculator ? {} : { hold: "" };
  spell = { cause: "", at: 0 };
  status.warn(problems);
  store.change({ ...page, ...fresh, files: files.namedIn(page), playing: false, draws: 0 }, "link");
}

function follow() {
  if (location.hash === followed) return;
  followed = location.hash;
  clearTimeout(due?.timer);
  due = null;
  const found = link.read(location.hash.slice(1) || home);
  if (history.state?.texts) Object.assign(found, { problems: [], page: { ...found.page, texts: history.state.texts } });
  show(found);
  // A damaged link stays in the address, to be mended there; so does one that carries a file.
  if (location.hash && found.problems.length === 0 && Object.keys(found.files).length === 0) writeSoon(false);
}

/** A tab returns to what was last typed there; an example opens as it is, beside any pinned curve. The mode stays. */
function visit(anchor, event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  write();
  const found = link.read(anchor.getAttribute("href"));
  const { embed, present, hide } = store.state;
  Object.assign(found.page, { embed, present, hide });
  if (found.page.calculator === store.state.calculator) found.page.pin = store.state.pin;
  if (anchor.dataset.tab) found.page.texts = lastTexts.get(found.page.calculator) ?? found.page.texts;
  const before = link.write(store.state);
  show(found);
  writeSoon(link.write(store.state) !== before);
  if (anchor.closest(".gallery")) {
    scrollTo(0, 0);
    dom.one("#headline").focus({ preventScroll: true });
  }
}

export function start(saved) {
  home = saved?.link ?? catalog.drawnLink;
  const { calculator } = link.read(home).page;
  for (const [field, file] of Object.entries(saved?.files ?? {})) {
    files.keep(calculator, field, file.name, base64.decode(file.base64));
  }
  store.watch(record);
  status.onReady(writeIfAllowed);
  // popstate comes at once, hashchange only a moment later.
  addEventListener("popstate", follow);
  addEventListener("hashchange", follow);
  dom.on("click", 'a[href^="#"]', visit);
  follow();
}
