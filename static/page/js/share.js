// The Share dialog: the link, its QR code, and the snippet for a course page.

import * as address from "./address.js";
import * as clipboard from "./clipboard.js";
import * as catalog from "./catalog.js";
import * as conversation from "./conversation.js";
import * as dom from "./dom.js";
import * as link from "./link.js";
import * as store from "./store.js";

const { state } = store;
const SMALL_FILE = 100_000;
/** A QR code holds 2,953 bytes at most. */
const LONGEST_QR = 2900;
let shownLink = "";

function addressOf(page, files) {
  return `${location.href.split("#")[0]}#${link.write(page, { files, longest: address.LONGEST_TEXT })}`;
}

function snippetFor(source) {
  const title = `${catalog.calculators.get(state.calculator).title} calculator`;
  const frame = dom.make("iframe", { title, width: "100%", height: "640", loading: "lazy", allow: "clipboard-write" });
  frame.setAttribute("src", source);
  frame.setAttribute("style", "border: 0");
  return frame.outerHTML;
}

function remarks(text, hasFiles, isIncluded, isSmall) {
  const said = [];
  if (location.protocol === "file:") said.push("This link works only on this computer. To share, save an offline copy.");
  if (hasFiles && !isIncluded) said.push("The link holds the file’s name, and none of its data.");
  if (hasFiles && !isSmall) said.push("The file is too large for a link; an offline copy holds it.");
  if (/[?&]omitted=/.test(text)) said.push("The list is too long for a link; an offline copy holds it.");
  return said.join(" ");
}

async function showCode(text) {
  const place = dom.one("#qr");
  if (text.length > LONGEST_QR) return dom.write(place, "This link is too long for a QR code.");
  dom.write(place, "Drawing the QR code…");
  try {
    const svg = await conversation.exported("qr", { text });
    if (text !== shownLink) return;
    const code = dom.make("div", { role: "img", ariaLabel: "The link as a QR code", innerHTML: svg });
    place.replaceChildren(code);
  } catch (error) {
    if (text === shownLink) dom.write(place, error.message);
  }
}

function fill() {
  const held = Object.entries(state.files);
  const isSmall = held.reduce((sum, [, file]) => sum + file.bytes.length, 0) <= SMALL_FILE;
  const include = dom.one("#include-file");
  include.parentElement.hidden = held.length === 0 || !isSmall;
  const isIncluded = include.checked && isSmall;
  const files = isIncluded ? Object.fromEntries(held.map(([field, file]) => [field, file.bytes])) : {};
  shownLink = addressOf({ ...state, embed: false }, files);
  dom.one("#share-link").value = shownLink;
  dom.one("#share-snippet").value = snippetFor(addressOf({ ...state, embed: true }, files));
  dom.write(dom.one("#share-remarks"), remarks(shownLink, held.length > 0, isIncluded, isSmall));
  showCode(shownLink);
}

export function start() {
  dom.onAction("share", () => {
    dom.one("#include-file").checked = false;
    fill();
    dom.one("#share").showModal();
  });
  dom.on("change", "#include-file", fill);
  dom.onAction("copy-link", () => clipboard.copy(dom.one("#share-link"), "Link"));
  dom.onAction("copy-snippet", () => clipboard.copy(dom.one("#share-snippet"), "Snippet"));
}
