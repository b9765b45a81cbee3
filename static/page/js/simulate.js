// Simulate: asks Python for more and more draws of one seeded sequence.

import * as answer from "./answer.js";
import * as conversation from "./conversation.js";
import * as dom from "./dom.js";
import * as store from "./store.js";

const { state } = store;
const FIRST_GOAL = 10_000;
const MOST_DRAWS = 1_000_000;
const STEP_MS = 120;
let run = 0;

async function drawUpTo(goal, from = 0) {
  const thisRun = ++run;
  const summary = dom.one("#simulation-summary");
  let draws = from;
  summary.ariaBusy = "true";
  while (draws < goal) {
    draws = dom.prefersStill() ? goal : Math.min(goal, Math.max(draws + 1, Number((draws * 1.25).toPrecision(2)) | 0));
    store.change({ draws });
    await Promise.all([conversation.answered(), new Promise((resolve) => setTimeout(resolve, draws < goal ? STEP_MS : 0))]);
    if (thisRun !== run || !state.draws) return;
  }
  summary.ariaBusy = null;
}

function showControls() {
  dom.action("simulate").hidden = !answer.shown.canSimulate;
  dom.press("simulate", state.draws > 0);
  dom.one("#simulation").hidden = !state.draws || !answer.shown.canSimulate;
  dom.action("more-draws").disabled = state.draws >= MOST_DRAWS;
}

function reseed(input) {
  const isValid = /^\d{1,15}$/.test(input.value.trim());
  input.ariaInvalid = isValid ? null : "true";
  dom.write(dom.one("#seed-message"), isValid ? "" : "A seed is a whole number of up to 15 digits.");
  if (!isValid) return;
  store.change({ seed: Number(input.value), draws: 1 });
  drawUpTo(FIRST_GOAL);
}

export function start() {
  answer.watch(showControls);
  store.watch((changed) => changed.has("draws") && showControls());
  dom.onAction("simulate", () => {
    if (state.draws) return store.change({ draws: 0 });
    store.change({ view: "", playing: false });
    drawUpTo(FIRST_GOAL);
  });
  dom.onAction("more-draws", () => drawUpTo(Math.min(MOST_DRAWS, Math.max(FIRST_GOAL, 10 * state.draws)), state.draws));
  dom.on("input", "#seed", reseed);
}
