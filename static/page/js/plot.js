// Shows the Bokeh figure in place of the picture drawn at build time, and works the controls above it.

import * as dom from "./dom.js";
import * as link from "./link.js";
import * as status from "./status.js";
import * as store from "./store.js";

const { state } = store;
/** Python spaces the ticks for the plot's size, and need not hear of every pixel. */
const SIZE_STEP = 40;
/** Gives the Bokeh document of a Python that has started since the figure was last mounted. */
let openDocument = null;
let bokehDocument = null;
let mounting = Promise.resolve();
let isBlank = true;
let wantFigure;
/** While the picture will do, BokehJS leaves the processor to Python's start. */
export const figureWanted = new Promise((resolve) => (wantFigure = resolve));

/** The figure of an earlier Python stays until this one's is drawn. */
export function adopt(open) {
  openDocument = open;
}

function dispose(old) {
  old.views_manager?.clear();
  old.clear();
  Bokeh.documents.splice(Bokeh.documents.indexOf(old), 1);
}

async function mount(open) {
  // The answer's text is painted first.
  await new Promise((resolve) => setTimeout(resolve, 20));
  const next = await open();
  if (!next.views_manager) await Bokeh.embed.add_document_standalone(next, dom.one("#figure"));
  if (bokehDocument) dispose(bokehDocument);
  bokehDocument = next;
  isBlank = false;
  dom.one("#picture")?.remove();
}

/** The picture is of the opening question. While an edit of that is worked on, it stays, dimmed. */
export function outdatePicture() {
  dom.one("#picture")?.classList.add("outdated");
  wantFigure();
}

/** A promise, while an answer has neither its picture nor its figure. */
export const awaited = () => (isBlank && !openDocument && !dom.one("#picture:not(.outdated)") ? mounting : null);

/** Bokeh's plot area: {left, right} in pixels from the figure's edge, and the x at a pixel. Null until drawn. */
export function frame() {
  const view = bokehDocument?.views_manager?.roots.find((root) => root.frame);
  if (!view) return null;
  const { bbox, x_scale: scale } = view.frame;
  return { left: bbox.left, right: bbox.right, xAt: (pixel) => scale.invert(pixel), pixelAt: (x) => scale.compute(x) };
}

/** `plot` is null if the answer has none. */
export function show(plot) {
  dom.one("#plot").hidden = !plot;
  if (!plot) return;
  dom.one("#picture.outdated")?.remove();
  const open = openDocument;
  if (open) [mounting, openDocument, isBlank] = [mounting.then(() => mount(open)), null, true];
  dom.one("#canvas").setAttribute("aria-label", plot.description);
  dom.one("#plot").classList.toggle("picks", Boolean(plot.picking));
  for (const button of dom.all("#views button")) button.setAttribute("aria-pressed", button.value === plot.view);
  dom.action("log").disabled = plot.alwaysLog;
  dom.press("log", state.log || plot.alwaysLog);
}

function showControls(changed) {
  if (changed.has("log")) dom.press("log", state.log);
  dom.press("hold", state.hold === "always");
  dom.press("pin", Boolean(state.pin));
}

function measure() {
  const { clientWidth, clientHeight } = dom.one("#canvas");
  const rounded = (pixels) => SIZE_STEP * Math.round(pixels / SIZE_STEP);
  if (clientWidth) store.change({ width: rounded(clientWidth), height: rounded(clientHeight) });
}

export function start() {
  status.onReady(wantFigure);
  store.watch(showControls);
  store.watch((changed) => (store.isNewQuestion(changed) || store.touches(changed, "view", "log", "hide")) && outdatePicture());
  showControls(new Set(["log"]));
  measure();
  new ResizeObserver(measure).observe(dom.one("#canvas"));
  dom.on("click", "#views button", (button) => store.change({ view: button.previousElementSibling ? button.value : "" }));
  dom.onAction("log", () => store.change({ log: !state.log }));
  dom.onAction("hold", () => store.change({ hold: state.hold === "always" ? "" : "always" }));
  dom.onAction("pin", () => {
    store.change({ pin: state.pin ? "" : link.write({ calculator: state.calculator, texts: state.texts }) });
  });
}
