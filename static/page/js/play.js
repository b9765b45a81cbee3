// Play: the calculator's growing field starts small and grows, a step for each answer.

import * as catalog from "./catalog.js";
import * as conversation from "./conversation.js";
import * as dom from "./dom.js";
import * as form from "./form.js";
import * as store from "./store.js";

const { state } = store;
/** By this many trials the bars have settled. */
const SETTLED = 100;
const STEPS = 45;
/** Where a paused run stands: {text, goal}. */
let paused = null;
let run = 0;

const growing = () => catalog.field(state.calculator, catalog.calculators.get(state.calculator).grows);
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** It ends on the user's own value, unless that is too small to show anything. */
function plan(field) {
  const own = form.valueOf(field.name);
  if (paused && paused.text === state.texts[field.name]) return { value: own, ...paused };
  const least = Math.min(SETTLED, field.slider?.end ?? SETTLED);
  const goal = own >= least ? own : least;
  return { value: 0, goal, goalText: goal === own ? state.texts[field.name] : String(goal) };
}

async function play() {
  const field = growing();
  const thisRun = ++run;
  let { value, goal, goalText } = plan(field);
  const [steps, stepMs] = dom.prefersStill() ? [5, 1500] : [STEPS, 160];
  const factor = goal ** (1 / steps);
  let lastValid = null;
  store.change({ playing: true, draws: 0 });
  while (value < goal) {
    value = Math.min(goal, Math.max(value + 1, Math.round(Number((value * factor).toPrecision(3)))));
    const text = value === goal ? goalText : String(value).replace("e+", "e");
    paused = { text, goal, goalText };
    store.setText(field.name, text, "play");
    const [isValid] = await Promise.all([conversation.answered(), sleep(stepMs)]);
    if (!state.playing || thisRun !== run) return;
    if (isValid) lastValid = text;
    else if (lastValid) {
      // Past what the other fields allow, as with more draws than the population has.
      store.setText(field.name, lastValid, "play");
      break;
    }
  }
  paused = null;
  store.change({ playing: false });
}

function showControl(changed, cause) {
  const field = growing();
  dom.action("play").hidden = !field || !catalog.applies(state.calculator, field, state.texts);
  dom.press("play", state.playing);
  // Forty answers in a row are no use read aloud.
  dom.one("#headline").ariaLive = state.playing ? "off" : "polite";
  if (state.playing && store.isNewQuestion(changed) && cause !== "play") store.change({ playing: false });
}

export function start() {
  store.watch(showControl);
  showControl(new Set());
  dom.onAction("play", () => (state.playing ? store.change({ playing: false }) : play()));
}
