// Copying text, also where the Clipboard API is not allowed: over plain HTTP, and in a frame.

import * as dom from "./dom.js";
import * as status from "./status.js";

function copyBySelection(element) {
  if (element.select) element.select();
  else getSelection().selectAllChildren(element);
  return document.execCommand("copy");
}

/** Copies what `element` shows. */
export async function copy(element, what) {
  const isCopied = await (navigator.clipboard?.writeText(element.value ?? element.textContent) ?? Promise.reject()).then(
    () => true,
    () => copyBySelection(element),
  );
  status.toast(isCopied ? `${what} copied.` : `${what} is selected. Press Ctrl+C or ⌘C to copy it.`);
}

export function start() {
  dom.onAction("copy-code", (button) => copy(dom.one("pre", button.parentElement), "Code"));
}
