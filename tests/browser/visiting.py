"""What the runtime's tests do in a page."""

from fractions import Fraction
from math import comb

from playwright.sync_api import expect

LINK = "binomial?n=12&p=0.38&exactly=5"
LINK_ANSWER = "0.220996294164"
IPHONE = (
    "Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) "
    "Version/18.5 Mobile/15E148 Safari/604.1"
)
# For an init script: keeps every call that the runtime makes to the page in window.heard.
LISTEN = """
window.heard = [];
Object.defineProperty(window, "poibinRuntime", { configurable: true, set(runtime) {
  const { start } = runtime;
  runtime.start = (listeners) => start(new Proxy(listeners, { get: (_, name) => (...values) => {
    heard.push([name, ...(name === "onMessage" ? [] : values)]);
    listeners[name]?.(...values);
  }}));
  Object.defineProperty(window, "poibinRuntime", { value: runtime });
}});
"""


def exact_answer(n):
    """LINK's question with another n."""
    p = Fraction("0.38")
    return float(comb(n, 5) * p**5 * (1 - p) ** (n - 5))


def expect_answer(page, answer):
    expect(page.locator("[data-answer]")).to_have_attribute("data-answer", answer, timeout=60_000)


def expect_answer_for(page, n):
    page.wait_for_function(
        "truth => Math.abs(document.querySelector('[data-answer]').dataset.answer / truth - 1) < 1e-11",
        arg=exact_answer(n),
    )
    assert page.input_value("#form [name=n]") == str(n)


def check_live(page, n=20):
    """In a page on LINK's question: typing another n brings its answer, and Bokeh's plot is there."""
    page.fill("#form [name=n]", str(n))
    expect_answer_for(page, n)
    page.wait_for_selector("#figure canvas", state="attached")


def heard(page, name):
    return [values for called, *values in page.evaluate("heard") if called == name]


def first_failure(page):
    """The runtime's message, once the page shows it."""
    page.wait_for_function("window.heard?.some(([name]) => name === 'onFailure')")
    [message] = heard(page, "onFailure")[0]
    expect(page.locator("body")).to_contain_text(message)
    return message
