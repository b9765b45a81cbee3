// Under `panel serve`, Bokeh's websocket carries the document (ui/served.py).

import * as base64 from "./base64.js";
import * as plot from "./plot.js";
import * as status from "./status.js";

export const cancelMs = 200;

/** Well under the server's limit on one message, even where each character takes six bytes. */
const PIECE = 2_000_000;
const PATIENCE_MS = 30_000;
let channel = null;
let serial = 0;

/** Each piece has a number, to differ from the last, and says whether more follow. */
export function send(request, bytes) {
  const text = JSON.stringify({ ...request, base64: bytes && base64.encode(bytes) }).replace(
    /[\ud800-\udfff]/g,
    (half) => `\\u${half.charCodeAt(0).toString(16)}`, // A cut must not split a pair.
  );
  for (let start = 0; start < text.length; start += PIECE) {
    channel.request = `${++serial}:${start + PIECE < text.length ? "more" : "last"}:${text.slice(start, start + PIECE)}`;
  }
}

export function cancel() {
  channel.cancellations += 1;
}

/** A session cannot be joined again, but the link holds the inputs. */
export const restart = () => location.reload();

export function start(listener) {
  const lost = () => listener.onFailure("The server does not answer. Start it, then try again.", { canRetry: false });
  status.progress(0.5, "Connecting to the server");
  const poll = setInterval(() => {
    const bokehDocument = window.Bokeh?.documents.find((candidate) => candidate.views_manager);
    if (!bokehDocument && performance.now() < PATIENCE_MS) return;
    clearInterval(poll);
    if (!bokehDocument) return lost();
    channel = bokehDocument.roots().find((root) => root.name === "plot").tags[0];
    channel.properties.reply.change.connect(() => listener.onReply(JSON.parse(channel.reply)));
    bokehDocument.on_event("connection_lost", { execute: lost });
    plot.adopt(async () => bokehDocument);
    listener.onConnect();
  }, 20);
}
