// The Save menu. Python writes the contents; this makes files of them.

import * as base64 from "./base64.js";
import * as conversation from "./conversation.js";
import * as dom from "./dom.js";
import * as link from "./link.js";
import * as status from "./status.js";
import * as store from "./store.js";

const { state } = store;
const PNG_SCALE = 2;

const written = async (format, type) => new Blob([await conversation.exported(format)], { type });

async function png() {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await conversation.exported("svg"))}`;
  await image.decode();
  const canvas = dom.make("canvas", { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

async function offlineCopy() {
  if (!window.poibinRuntime) throw new Error("Under panel serve, make an offline copy with: poibin build --open-on LINK");
  const files = Object.entries(state.files).map(([field, { name, bytes }]) => [field, { name, base64: base64.encode(bytes) }]);
  const page = { ...state, embed: false };
  return poibinRuntime.offlineCopy({ version: 1, link: link.write(page), files: Object.fromEntries(files) });
}

/** By the menu item's value: how the file's name ends, and how it is made. */
const KINDS = {
  offline: [".html", offlineCopy],
  report: ["-report.html", () => written("report", "text/html")],
  csv: [".csv", () => written("csv", "text/csv")],
  svg: [".svg", () => written("svg", "image/svg+xml")],
  png: [".png", png],
};

async function save(button) {
  const [ending, make] = KINDS[button.value];
  const name = `poibin-${state.calculator}${ending}`;
  status.toast(`Making ${name}…`);
  try {
    const address = URL.createObjectURL(await make());
    dom.make("a", { href: address, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
    status.toast(`Saved ${name}.`);
  } catch (error) {
    status.toast(`Not saved. ${error.message}`);
  }
}

export function start() {
  dom.onAction("save", save);
}
