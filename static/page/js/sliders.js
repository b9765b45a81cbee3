// Where a slider stands for a value, and the text that it writes.

const LOG_POSITIONS = 1000;

/** Without the noise of binary fractions: 0.30000000000000004 is 0.3. */
const tidy = (value, digits = 12) => String(Number(value.toPrecision(digits))).replace("e+", "e");

export function positionOf({ start, end, log }, value) {
  return log ? (LOG_POSITIONS * Math.log(Math.max(value, start) / start)) / Math.log(end / start) : value;
}

export function textAt({ slider, kind }, position) {
  if (!slider.log) return tidy(position);
  const value = slider.start * (slider.end / slider.start) ** (position / LOG_POSITIONS);
  return tidy(kind === "count" ? Math.round(value) : value, 2);
}

/** The text one step up or down from `text`, which Python has read as `value`. Null where there is no such step. */
export function stepped({ slider, kind }, text, value, direction) {
  if (kind === "count") {
    const whole = /^\s*\d+\s*$/.test(text) ? BigInt(text) : Number.isSafeInteger(value) ? BigInt(value) : null;
    return whole === null || whole + BigInt(direction) < 0n ? null : String(whole + BigInt(direction));
  }
  if (!slider || !Number.isFinite(value)) return null;
  if (slider.log && value <= 0) return direction > 0 ? tidy(slider.start) : null;
  // On a log scale the step is one in the second digit; just below a power of ten that digit is a finer one.
  const step = slider.log ? 10 ** (Math.floor(Math.log10(value * (1 + direction * 1e-9))) - 1) : slider.step;
  const steps = value / step + direction * 1e-6;
  const next = (direction > 0 ? Math.ceil(steps) : Math.floor(steps)) * step;
  return next < Math.min(0, slider.start) || (kind === "probability" && next > 1 + 1e-9) ? null : tidy(next);
}
