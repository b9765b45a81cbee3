// What went wrong, and what to do about it.

const FAILURES = {
  cut: "The download was cut short. Check your connection, then try again.",
  stalled: "The download has stalled. Check your connection, then try again.",
  damaged: "The download arrived damaged. Try again.",
  missing: "A part of the calculator is missing from this site, which may just have been updated. Reload the page.",
  unserved: "This page needs a web server. Open poibin.html, which lies beside it and needs none, or run poibin serve.",
  incomplete: "This file is incomplete or damaged. Download or save it again.",
  memory: "The calculator ran out of memory. Close other tabs or ask a smaller question, then try again.",
  died: "The browser stopped the calculator, perhaps to free memory. Try again.",
  crashed: "The calculator stopped unexpectedly. Try again.",
  unsupported:
    "This browser cannot run the calculator here. Use a current Chrome, Edge, Firefox or Safari, with WebAssembly allowed.",
};

export function failureMessage(reason, summary = "") {
  return summary && reason === "crashed" ? `${FAILURES.crashed} (${summary})` : FAILURES[reason];
}

/** Turns the reason with which a part failed into an Error that can be shown. */
export function explained(reason) {
  throw typeof reason === "string" ? new Error(failureMessage(reason)) : reason;
}
