"""Typing, sliding, messages, and what crosses to Python and back."""

import json

import pytest

from tests.browser.driving import (
    OPENING_ANSWER,
    answer,
    ask,
    asked,
    binomial,
    choose_calculator,
    enter,
    field,
    go,
    message,
    number,
    ready,
    slider,
    unfold,
)
from tests.browser.heap import live_objects

RECORD = """() => {
  window.sent = [];
  window.realSend ??= poibinRuntime.send;
  poibinRuntime.send = (text, bytes) => (sent.push(JSON.parse(text).events[0].new), realSend(text, bytes));
}"""
TYPE = """(name, text) => {
  const input = document.querySelector(`#form [name=${name}]`);
  input.value = text;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}"""


@pytest.fixture
def page(shared_page):
    go(shared_page, "binomial")
    shared_page.evaluate(f"() => {{ window.type = {TYPE}; }}")
    return shared_page


def changes_sent(page):
    requests = map(json.loads, page.evaluate("sent"))
    return [request["changes"] for request in requests if request["kind"] == "answer"]


def test_a_message_stands_at_its_field_and_the_old_answer_is_out_of_date(page):
    enter(page, p="25")
    assert "25%" in message(page, "p")
    assert field(page, "p").input_value() == "25"
    assert field(page, "p").get_attribute("aria-invalid") == "true"
    assert answer(page) == ""
    assert "72.87%" in page.inner_text("#headline")
    assert page.get_by_text("Out of date").is_visible()

    enter(page, p="25%")
    assert number(page) == binomial(100, "1/4", 45, 55)
    assert message(page, "p") == ""
    assert not page.get_by_text("Out of date").is_visible()


def test_a_message_about_the_question_stands_at_the_question(page):
    ask(page, "between", 55, 45)
    assert "lower end first" in message(page, "question")


def test_a_message_unfolds_its_field(page):
    go(page, "survivorship?lives=M44&years=1&year=soon&at-least=1")
    assert page.locator("#message-year").is_visible()


@pytest.mark.parametrize("edit", ["type('n', '101')", "location.hash = 'binomial?n=101&p=0.5&between=45,55'"])
def test_it_is_busy_and_has_no_answer_from_the_very_moment(page, edit):
    now = page.evaluate(
        f"() => {{ {edit}; return [document.documentElement.dataset.state, headline.dataset.answer]; }}"
    )
    assert now == ["busy", ""]
    assert number(page) == binomial(101, "1/2", 45, 55)


def test_only_the_newest_value_is_computed_and_only_what_changed_is_sent(page):
    page.evaluate(RECORD)
    page.evaluate("() => { for (let n = 101; n <= 130; n++) type('n', String(n)); }")
    assert number(page) == binomial(130, "1/2", 45, 55)
    assert changes_sent(page) == [{"texts": {"n": "101"}}, {"texts": {"n": "130"}}]


def test_a_late_reply_touches_neither_the_text_nor_the_answer(page):
    answers = page.evaluate(
        """() => new Promise((resolve) => {
          const seen = [];
          new MutationObserver((_, observer) => {
            seen.push([headline.dataset.answer, document.querySelector("#message-n").textContent]);
            if (document.documentElement.dataset.state !== "ready") return;
            observer.disconnect();
            resolve(seen);
          }).observe(document.documentElement, { attributes: true, subtree: true });
          type("n", "1e");
          type("n", " 1e2 ");
        })"""
    )
    assert {tuple(seen) for seen in answers} == {("", ""), (OPENING_ANSWER, "")}
    assert field(page, "n").input_value() == " 1e2 "


def test_the_slider_and_the_text_follow_each_other(page):
    enter(page, p="1 in 4")
    ready(page)
    assert slider(page, "p").input_value() == "0.25"
    slider(page, "p").fill("0.57")
    assert field(page, "p").input_value() == "0.57"
    slider(page, "p").press("ArrowLeft")
    assert number(page) == binomial(100, "0.56", 45, 55)


def test_text_beyond_the_slider_is_not_clamped(page):
    enter(page, n="1,000")
    ask(page, "at-most", 480)
    assert number(page) == binomial(1000, "1/2", 0, 480)
    assert field(page, "n").input_value() == "1,000"


def test_arrow_keys_step_a_count_of_any_size(page):
    enter(page, n="100000000000000000000")
    field(page, "n").press("ArrowUp")
    assert field(page, "n").input_value() == "100000000000000000001"


def test_the_question_keeps_its_counts_through_a_quantile(page):
    ask(page, "quantile")
    assert (asked(page), answer(page)) == (("quantile", "0.95"), "58")
    ask(page, "outside")
    assert asked(page) == ("outside", "45", "55")
    assert 1 - number(page) == binomial(100, "1/2", 45, 55)


def test_fields_and_labels_follow_a_choice(page):
    go(page, "dependent")
    assert page.get_by_role("textbox", name="Asset correlation").is_visible()
    enter(page, model="beta")
    assert page.get_by_role("textbox", name="Event correlation").is_visible()
    enter(page, model="moments", moments="1/2 1/3 1/4")
    assert not field(page, "rho").is_visible()
    ask(page, "exactly", 2)
    assert number(page) == 1 / 4


def test_a_tab_keeps_what_was_typed_there(page):
    enter(page, n="77")
    choose_calculator(page, "geometric")
    assert answer(page) not in ("", OPENING_ANSWER)
    choose_calculator(page, "binomial")
    assert number(page) == binomial(77, "1/2", 45, 55)


def test_a_section_is_built_once_it_is_open_and_then_follows(page):
    assert not page.locator('[data-section="code"] pre').count()
    assert "binom(100, 0.5)" in unfold(page, "code").inner_text()
    enter(page, n="90")
    ready(page)
    assert "binom(90, 0.5)" in page.inner_text('[data-section="code"]')
    page.click('[data-section="code"] summary')


def test_edits_leave_nothing_behind(page):
    edit = """async (edits) => {
      for (let edit = 0; edit < edits; edit++) {
        type("p", (0.3 + Math.random() * 0.4).toFixed(6));
        await new Promise((resolve) => new MutationObserver((_, observer) => {
          if (document.documentElement.dataset.state === "ready") resolve(observer.disconnect());
        }).observe(document.documentElement, { attributes: true }));
      }
    }"""
    tools = page.context.new_cdp_session(page)

    def used():
        ready(page)
        tools.send("HeapProfiler.collectGarbage")
        heap, nodes = tools.send("Runtime.getHeapUsage"), tools.send("Memory.getDOMCounters")
        return page.evaluate("poibinRuntime.memory"), heap["usedSize"], live_objects(page), nodes["nodes"]

    assert unfold(page, "approximations").locator("thead").is_visible()
    # Python's memory grows by one step within the first 300 edits, to its working size.
    page.evaluate(edit, 500)
    python, heap, objects, nodes = used()
    page.evaluate(edit, 100)
    python_after, heap_after, objects_after, nodes_after = used()
    assert python_after == python
    assert heap_after - heap < 300_000
    assert nodes_after - nodes < 100
    assert {name: gain for name, gain in (objects_after - objects).items() if gain >= 80} == {}
