"""Share and Save, from the site and from the single file."""

import csv
import shutil
import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from poibin.export.qr import qr_svg
from tests.browser.driving import OPENING_ANSWER, answer, binomial, enter, field, go, press, save, unfold, upload


def clipboard(page):
    """What pasting gives, which needs no permission."""
    page.evaluate(
        """() => (document.querySelector("dialog[open] div") ?? document.body)
          .append(Object.assign(document.createElement("textarea"), { id: "pasted" }))"""
    )
    page.press("#pasted", "ControlOrMeta+V")
    return page.eval_on_selector("#pasted", "area => (area.remove(), area.value)")


def check_sharing(page):
    press(page, "Share")
    press(page, "Copy link")
    expect(page.locator("#share")).to_contain_text("Link copied")
    assert clipboard(page) == page.url
    modules = ElementTree.fromstring(qr_svg(page.url)).findall("path")[-1].get("d")
    expect(page.locator("#qr path").last).to_have_attribute("d", modules, timeout=60_000)
    press(page, "Close")
    unfold(page, "code")
    press(page, "Copy the R code")
    expect(page.locator("#toast")).to_have_text("Code copied.")
    assert clipboard(page).startswith("pbinom(55, 100, 0.5)")


def check_downloads(page):
    rows = list(csv.reader(save(page, "Table as CSV").read_text(encoding="utf-8-sig").splitlines()))
    assert next(row[1] for row in rows if row[0] == "50") == "0.079589237"  # C(100, 50) / 2^100

    picture = ElementTree.parse(save(page, "Plot as SVG")).getroot()
    assert "Normal approximation" in "".join(picture.itertext())
    png = save(page, "Plot as PNG").read_bytes()
    assert (png[1:4], struct.unpack(">II", png[16:24])) == (b"PNG", (1800, 960))
    assert len(png) > 30_000  # A blank picture packs into less.

    report = save(page, "Save report").read_text(encoding="utf-8")
    assert len(report) < 2_000_000
    assert all(part in report for part in (OPENING_ANSWER, "<svg", "<table", "<math"))
    assert "<script" not in report


@pytest.mark.parametrize("form", ["site", "file"])
def test_share_and_save(open_page, form):
    page = open_page("binomial", form)
    check_sharing(page)
    check_downloads(page)
    press(page, "Licences")
    expect(page.locator("#licences")).to_contain_text("Mozilla Public License", timeout=60_000)


def test_nothing_out_of_date_is_saved(shared_page):
    go(shared_page, "binomial")
    enter(shared_page, n="many")
    shared_page.click("#save summary")
    press(shared_page, "Table as CSV")
    expect(shared_page.locator("#toast")).to_contain_text("Not saved. There is no answer yet.")


def test_an_offline_copy_opens_on_its_question_with_its_file_and_is_saved_again(shared_page, open_page, tmp_path):
    name = "</script><img src=x onerror=alert(1)>.csv"
    go(shared_page, "events?p=0.5&at-least=2&view=cdf")
    upload(shared_page, "file", name, "chance\n" + "0.25\n" * 6)
    answer(shared_page)
    first = shutil.copy(save(shared_page, "Save offline copy"), tmp_path / "first.html")

    page = open_page(at=first)
    assert float(answer(page)) == binomial(6, "1/4", 2, 6)
    assert field(page, "file").input_value() == name
    assert page.inner_text("#views [aria-pressed=true]") == "CDF"
    page.fill(".question input >> nth=0", "3")
    second = shutil.copy(save(page, "Save offline copy"), tmp_path / "second.html")
    assert float(answer(open_page(at=second))) == binomial(6, "1/4", 3, 6)


def test_the_snippet_embeds_a_working_calculator(open_page, host):
    page = open_page("binomial")
    press(page, "Share")
    course = f'<link rel="icon" href="data:,"><h1>Week 3</h1>{page.input_value("#share-snippet")}'
    page.route("**/course.html", lambda route: route.fulfill(content_type="text/html", body=course))
    page.goto(host.url + "course.html")
    frame = page.locator("iframe").element_handle().content_frame()
    frame.wait_for_selector("#form")
    assert answer(frame) == OPENING_ANSWER
    assert not frame.get_by_role("navigation").is_visible()
    enter(frame, n="90")
    assert float(answer(frame)) == binomial(90, "1/2", 45, 55)
    assert frame.get_attribute("#open-whole", "href").endswith("#binomial?n=90&p=0.5&between=45,55")
