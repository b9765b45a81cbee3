// Python's worker, from its start to its end, however that comes.
import { moduleAddress } from "./bytes.mjs";

const PING_SECONDS = 1;
const MISSED_PINGS = 8;

let workerAddress;
let hasEverStarted = false;

export class Supervisor {
  /** `events` has started(), ready(), message(text) and failed(reason, summary). None is called after stop(). */
  constructor({ source, parts, archives }, events) {
    Object.assign(this, { parts, events });
    this.memory = 0;
    this.working = false;
    this.missedPings = 0;
    this.stopped = new AbortController();

    workerAddress ??= moduleAddress(source, "poibin-worker.mjs");
    this.worker = this.#spawn("poibin");
    this.unpacker = this.#spawn("unpacker");

    const sharesLocks = navigator.locks && workerAddress.startsWith("blob:");
    this.lock = sharesLocks ? `poibin-worker-${Math.random()}` : null;
    const names = parts.map((part) => part.name);
    const large = names.filter((name) => name === "memory" || archives.includes(name));
    const channels = large.map(() => new MessageChannel());
    const open = (worker, message, end) => {
      const ports = Object.fromEntries(large.map((name, index) => [name, channels[index][end]]));
      worker.postMessage({ ...message, ports }, Object.values(ports));
    };
    open(this.worker, { type: "start", parts: names, archives, lock: this.lock }, "port1");
    open(this.unpacker, { type: "unpack" }, "port2");
    for (const part of parts) {
      const worker = large.includes(part.name) ? this.unpacker : this.worker;
      part.follow({
        add: (piece) => this.#post({ type: "piece", part: part.name, piece }, worker),
        end: () => this.#post({ type: "end", part: part.name }, worker),
        // Later, so that whoever is constructing this has it by then.
        fail: (reason) => queueMicrotask(() => this.#fail(reason)),
      });
    }
  }

  send(text, bytes) {
    this.#post({ type: "request", text, bytes });
  }

  stop() {
    this.stopped.abort();
    clearInterval(this.pings);
    this.worker.terminate();
    this.unpacker.terminate();
  }

  #spawn(name) {
    const worker = new Worker(workerAddress, { type: "module", name });
    worker.onmessage = ({ data }) => this.stopped.signal.aborted || this.#hear(data);
    worker.onmessageerror = () => this.#fail("memory");
    worker.onerror = (event) => {
      event.preventDefault();
      // An event without a message means that the worker's script was never run.
      this.#fail(event.message ? "crashed" : "unsupported", event.message);
    };
    return worker;
  }

  #post(message, worker = this.worker) {
    if (!this.stopped.signal.aborted) worker.postMessage(message);
  }

  #hear(message) {
    this.missedPings = 0;
    switch (message.type) {
      case "message":
        return this.events.message(message.text);
      case "working":
        this.working = true;
        return;
      case "idle":
        this.working = false;
        this.memory = message.memory;
        return;
      case "started":
        hasEverStarted = true;
        this.unpacker.terminate();
        return this.events.started();
      case "ready":
        this.pings = setInterval(() => this.#ping(), 1000 * PING_SECONDS);
        return this.events.ready();
      case "locked":
        // Granted only once the worker is gone. This notices a death in the middle of long work too.
        return navigator.locks
          .request(this.lock, { signal: this.stopped.signal }, () => this.#fail("died"))
          .catch(() => {});
      case "damaged":
        return this.#damaged(this.parts.find((part) => part.name === message.part));
      case "failed":
        if (!message.outOfMemory) console.error(message.detail);
        return this.#fail(message.outOfMemory ? "memory" : "crashed", message.summary);
    }
  }

  #damaged(part) {
    part.fail("damaged");
    this.#fail(part.reason);
  }

  /** A browser that ends a worker sends no event. An idle worker that doesn't answer is gone. */
  #ping() {
    if (this.working) return;
    if (++this.missedPings > MISSED_PINGS) this.#fail("died");
    else this.#post({ type: "ping" });
  }

  #fail(reason, summary = "") {
    if (this.stopped.signal.aborted) return;
    this.stop();
    // Damaged bytes can crash the worker before their checksum is reached, so all are downloaded again.
    if (reason === "crashed" && !hasEverStarted) {
      for (const part of this.parts.filter(({ address }) => address)) part.fail("damaged");
    }
    this.events.failed(reason, summary);
  }
}
