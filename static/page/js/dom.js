// Small helpers for the DOM. Text always goes in as text.

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const root = document.documentElement;

export function make(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

/** Listens on the document, so that it goes on working when the matching elements are replaced. */
export function on(type, selector, handler) {
  const listener = (event) => {
    const element = event.target.closest?.(selector);
    if (element) handler(element, event);
  };
  document.addEventListener(type, listener, { capture: type === "toggle" });
}

export function onAction(name, handler) {
  on("click", `[data-action="${name}"]`, handler);
}

export const action = (name) => one(`[data-action="${name}"]`);

export function press(name, pressed) {
  action(name).setAttribute("aria-pressed", String(pressed));
}

/** Writes only what differs: a live region would announce the same words again. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const quoted = (text) => `“${text.length > 40 ? `${text.slice(0, 39)}…` : text}”`;
export const prefersStill = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
