"""When a download or the worker fails, the page says so, and recovers with its inputs."""

import pytest

from tests.browser.driving import python_worker
from tests.browser.hosting import Host
from tests.browser.visiting import LINK, LISTEN, check_live, expect_answer_for, first_failure, heard

NETWORK_ERROR = "Failed to load resource"


def cut(reply):
    reply.cut_at = len(reply.body) // 2


def shortened(reply):
    """A half-finished upload, which the browser would keep."""
    reply.body = reply.body[:-1000]
    reply.headers["Cache-Control"] = "max-age=31536000, immutable"


def damaged(reply):
    middle = len(reply.body) // 2
    reply.body = reply.body[:middle] + bytes([reply.body[middle] ^ 1]) + reply.body[middle + 1 :]
    reply.headers["Cache-Control"] = "max-age=31536000, immutable"


def replaced(reply):
    """As a host does that answers every unknown address with its home page."""
    reply.body = b"<!DOCTYPE html><title>Home</title>"


@pytest.mark.parametrize(
    ("part", "fault", "words"),
    [
        ("memory", cut, "cut short"),
        ("memory", damaged, "damaged"),
        ("wasm", damaged, "damaged"),
        ("files", shortened, "cut short"),
        ("libraries", damaged, "damaged"),
        ("glue", replaced, "Reload the page"),
    ],
)
def test_a_bad_download_is_reported_and_fetched_again(open_page, dist, part, fault, words):
    with Host(dist) as host:
        host.tamper = lambda name, reply: f"/{part}-" in name and host.requested.count(name) == 1 and fault(reply)
        page = open_page(LINK, at=host.url, wait=False, init_script=LISTEN, allow=NETWORK_ERROR)
        page.wait_for_function("window.heard?.length")
        page.fill("#form [name=n]", "30")
        assert words in first_failure(page)
        expect_answer_for(page, 30)
    assert len(heard(page, "onFailure")) == 1
    again = {name for name in host.requested if host.requested.count(name) > 1}
    assert [name.split("-")[0] for name in again] == [f"assets/{part}"]


def test_a_part_that_the_host_lacks(open_page, dist):
    with Host(dist) as host:
        host.tamper = lambda name, reply: "/memory-" in name and setattr(reply, "status", 404)
        page = open_page(at=host.url, wait=False, init_script=LISTEN, allow=NETWORK_ERROR)
        assert "Reload the page" in first_failure(page)


def test_the_site_opened_as_a_file_points_to_the_single_file(open_page, dist):
    page = open_page(at=dist / "index.html", wait=False, init_script=LISTEN, allow="manifest|" + NETWORK_ERROR)
    assert "Open poibin.html" in first_failure(page)


@pytest.mark.parametrize("harm", ["cut", "changed"])
def test_a_single_file_that_is_not_whole_says_so(open_page, dist, tmp_path, harm):
    html = (dist / "poibin.html").read_bytes()
    place = html.index(b'data-part="memory"') + 5000
    rest = b"" if harm == "cut" else html[place : place + 40].swapcase() + html[place + 40 :]
    (tmp_path / "harmed.html").write_bytes(html[:place] + rest)
    page = open_page(at=tmp_path / "harmed.html", wait=False, init_script=LISTEN)
    assert "This file is incomplete or damaged" in first_failure(page)


@pytest.mark.parametrize("form", ["site", "file"])
def test_a_worker_that_dies_in_silence_is_replaced(open_page, form):
    page = open_page(LINK, form, init_script=LISTEN)
    check_live(page, 25)
    page.wait_for_selector("html[data-state=ready]", state="attached")
    python_worker(page).evaluate("setTimeout(close)")
    assert "stopped the calculator" in first_failure(page)
    page.wait_for_selector("html[data-state=ready]", state="attached")
    expect_answer_for(page, 25)
    check_live(page, 26)


def test_a_worker_that_throws_is_replaced(open_page):
    page = open_page(LINK, init_script=LISTEN, allow="on purpose")
    python_worker(page).evaluate("setTimeout(() => { throw new Error('on purpose'); })")
    assert "on purpose" in first_failure(page)
    check_live(page)


def test_running_out_of_memory_at_work(open_page):
    page = open_page(LINK, init_script=LISTEN)
    python_worker(page).evaluate("() => { WebAssembly.Memory.prototype.grow = () => { throw new RangeError(); }; }")
    page.evaluate("poibinRuntime.send('{}', new Uint8Array(100e6))")
    assert "ran out of memory" in first_failure(page)
    check_live(page)


def test_too_little_memory_to_start(open_page, dist):
    def limit(name, reply):
        refusal = b"WebAssembly.Memory.prototype.grow = () => { throw new RangeError(); };"
        if name == "index.html":
            reply.body = reply.body.replace(b'"worker":"', b'"worker":"' + refusal)

    with Host(dist) as host:
        host.tamper = limit
        page = open_page(at=host.url, wait=False, init_script=LISTEN)
        assert "ran out of memory" in first_failure(page)
