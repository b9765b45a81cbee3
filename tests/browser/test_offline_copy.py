"""The runtime writes the single file again, from the site and from a copy."""

import base64
from urllib.parse import quote

from tests.browser.visiting import LINK, LINK_ANSWER, check_live, expect_answer

DOWNLOAD = """async (saved) => {
  const href = URL.createObjectURL(await poibinRuntime.offlineCopy(saved));
  Object.assign(document.createElement("a"), { href, download: "copy.html" }).click();
}"""
MARKUP = "</script><script>window.ran = true</script><!--<script>$&é"


def save_copy(page, saved, path):
    with page.expect_download() as download:
        page.evaluate(DOWNLOAD, saved)
    download.value.save_as(path)
    return path


def test_a_copy_of_a_copy(open_page, dist, tmp_path):
    table = base64.b64encode(b"p\n0.5\n0.5\n0.25\n").decode()
    with_file = {
        "version": 1,
        "link": f"events?file={quote(MARKUP, safe='')}.csv&exactly=3",
        "files": {"file": {"name": f"{MARKUP}.csv", "base64": table}},
    }
    site = open_page()
    assert site.evaluate("poibinRuntime.saved") is None
    first = open_page(at=save_copy(site, with_file, tmp_path / "first.html"))
    assert first.evaluate("poibinRuntime.saved") == with_file
    assert first.evaluate("window.ran") is None
    assert float(first.get_attribute("[data-answer]", "data-answer")) == 1 / 16

    second = open_page(at=save_copy(first, {"version": 1, "link": LINK, "files": {}}, tmp_path / "second.html"))
    expect_answer(second, LINK_ANSWER)
    check_live(second)

    # Nothing creeps in from one generation to the next.
    assert save_copy(second, None, tmp_path / "third.html").read_bytes() == (dist / "poibin.html").read_bytes()
