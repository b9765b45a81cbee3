// Defines window.poibinRuntime, through which the page talks to Python, and starts loading at once.
// docs/browser.md describes its interface.
import { explained, failureMessage } from "./failures.mjs";
import { writeCopy } from "./offline-copy.mjs";
import { collectEmbedded, Part } from "./parts.mjs";
import { Supervisor } from "./supervisor.mjs";
import { keepForOffline } from "./updates.mjs";

const readJson = (id) => JSON.parse(document.getElementById(id).textContent);
const release = readJson("poibin-release");
const isSite = release.form === "site";

const parts = new Map(Object.entries(release.parts).map(([name, entry]) => [name, new Part(name, entry, showArrival)]));
const workerParts = release.workerParts.map((name) => parts.get(name));
const startParts = [parts.get("libraries"), ...workerParts];

let listeners = null;
const unheard = [];
let supervisor = null;
let phase = "loading";
let shownPercent = -1;
let hasBeenReady = false;

let librariesLoaded;
let librariesState = "absent";
const libraries = new Promise((resolve) => (librariesLoaded = resolve));
let runLibraries;
/** Running them takes a core from Python's start, so they wait until the page asks for them. */
const librariesNeeded = new Promise((resolve) => (runLibraries = resolve));

function tell(name, ...values) {
  if (listeners) listeners[name]?.(...values);
  else unheard.push([name, values]);
}

/** Arriving bytes fill most of the bar. What is left of it is Python's start. */
function showArrival() {
  if (phase !== "loading") return;
  const sum = (amount) => startParts.reduce((total, part) => total + amount(part), 0);
  const total = sum((part) => part.size);
  const received = sum((part) => Math.min(part.received, part.size));
  const percent = Math.floor((100 * received) / total);
  if (percent === shownPercent) return;
  shownPercent = percent;
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  const label = isSite ? `Downloading Python: ${megabytes(received)} of ${megabytes(total)} MB` : "Unpacking Python";
  tell("onProgress", (0.85 * received) / total, received < total ? label : "Starting Python");
}

function fail(reason, summary) {
  if (phase === "failed") return;
  phase = "failed";
  supervisor?.stop();
  tell("onFailure", failureMessage(reason, summary));
}

async function loadLibraries() {
  if (librariesState !== "absent") return;
  librariesState = "wanted";
  try {
    const source = await parts.get("libraries").text();
    await librariesNeeded;
    // From an address, so that the browser can compile it off the main thread.
    const script = document.createElement("script");
    script.src = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    await new Promise((resolve, reject) => {
      script.onload = resolve;
      script.onerror = () => reject("unsupported");
      document.head.append(script);
    });
    URL.revokeObjectURL(script.src);
    performance.mark("poibin:libraries");
    librariesLoaded();
  } catch (reason) {
    librariesState = "absent";
    fail(reason);
  }
}

function ready() {
  phase = "ready";
  performance.mark("poibin:ready");
  tell("onProgress", 1, "Ready");
  tell("onReady");
  if (hasBeenReady || !isSite) return;
  hasBeenReady = true;
  // Now, because a new release removes them from the host while this page may stay open for days.
  for (const part of parts.values()) part.want();
  // A little later, so that it doesn't compete with the first answer.
  setTimeout(() => keepForOffline(release.id, () => tell("onUpdate")), 500);
}

function restart() {
  supervisor?.stop();
  phase = "loading";
  shownPercent = -1;
  try {
    if (!self.WebAssembly || !self.DecompressionStream) return fail("unsupported");
    if (isSite && location.protocol === "file:") return fail("unserved");
    loadLibraries();
    supervisor = new Supervisor(
      { source: release.worker, parts: workerParts, archives: release.archives },
      {
        started: () => tell("onProgress", 0.92, "Starting the calculator"),
        ready,
        message: (text) => tell("onMessage", text),
        failed: fail,
      },
    );
    showArrival();
  } catch {
    fail("unsupported");
  }
}

window.poibinRuntime = {
  saved: readJson("poibin-saved"),
  release: release.id,
  libraries,
  runLibraries,
  restart,
  start(given) {
    listeners = given;
    for (const [name, values] of unheard.splice(0)) tell(name, ...values);
  },
  send: (text, bytes) => supervisor?.send(text, bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes),
  offlineCopy: (saved) => writeCopy(parts, saved).catch(explained),
  licences: () => parts.get("licences").text().catch(explained),
  get memory() {
    return supervisor?.memory ?? 0;
  },
};

if (!isSite) collectEmbedded(parts);
restart();
