"""The layout of both forms, with small stand-ins for the parts."""

import base64
import gzip
import hashlib
import json
import random
import re
import subprocess
from collections import defaultdict
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest

from poibin.bundle import archives, tools
from poibin.bundle.errors import BuildError
from poibin.bundle.opening import opening_link
from poibin.bundle.pages import PIECE_BYTES
from poibin.bundle.release import assemble
from poibin.bundle.scripts import link

SHELL = SimpleNamespace(head="<title>T</title>", body="<main>Answer</main>", script='show("</script><!--")')
PYTHON = {"wasm": random.Random(1).randbytes(2 * PIECE_BYTES), "files": b"files"}


def release(shell=SHELL, python=PYTHON, saved=None):
    return assemble(shell, python, b"libraries", "licences", saved)


class Scripts(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html.decode())

    def handle_starttag(self, tag, attributes):
        if tag == "script":
            self.found.append({**dict(attributes), "text": ""})

    def handle_data(self, data):
        if self.cdata_elem == "script":
            self.found[-1]["text"] += data

    def json(self, name):
        return next(json.loads(script["text"]) for script in self.found if script.get("id") == name)


def test_the_single_file_holds_the_sites_parts_after_the_visible_page():
    files = release()
    embedded = defaultdict(bytes)
    for script in Scripts(files["poibin.html"]).found:
        if "data-part" in script:
            embedded[script["data-part"]] += base64.b64decode(script["text"])
    hosted = Scripts(files["index.html"]).json("poibin-release")["parts"]
    assert embedded == {name: files[part["address"]] for name, part in hosted.items()}
    assert embedded["wasm"] == PYTHON["wasm"]
    html = files["poibin.html"]
    assert html.index(b"<main>") < html.index(b"show(") < html.index(b'<script type="text/plain" data-part="libr')


def test_assets_are_named_by_their_hash_and_never_gz():
    assets = {name: data for name, data in release().items() if name.startswith("assets/")}
    assert len(assets) == 5
    assert all(name.endswith(f"-{hashlib.sha256(data).hexdigest()[:16]}.bin") for name, data in assets.items())


def test_the_service_worker_keeps_the_site_and_comes_last():
    files = release()
    kept = json.loads(re.match(rb"const RELEASE = (.*?);\n", files["sw.js"], re.DOTALL)[1])["files"]
    assert set(files) - set(kept) == {"poibin.html", "LICENCES.txt", "sw.js"}
    assert list(files)[-2:] == ["index.html", "sw.js"]


def test_the_same_ingredients_give_the_same_release_and_any_change_another():
    assert release() == release()
    others = [
        release(shell=SimpleNamespace(**vars(SHELL) | {"body": "<main>Other</main>"})),
        release(python=PYTHON | {"files": b"filez"}),
        release(saved={"link": "poisson"}),
    ]
    assert len({Scripts(files["index.html"]).json("poibin-release")["id"] for files in [release(), *others]}) == 4


@pytest.mark.parametrize("page", ["index.html", "poibin.html"])
def test_saved_text_stays_text(page):
    saved = {"link": "events?column=</ScRiPt><!--<script>alert(1)</script>\u2028é\ud800"}
    scripts = Scripts(release(saved=saved)[page])
    assert scripts.json("poibin-saved") == saved
    assert len(scripts.found) == len(Scripts(release()[page]).found)
    assert r'show("\x3c/script>\x3c!--")' in [script["text"].strip() for script in scripts.found]


def test_an_archive_gives_back_its_files():
    files = {"/b/é.pyc": b"\0\1", "/a": b"", "/c": b"text"}
    assert archives.unpack(archives.pack(files)) == files
    assert gzip.decompress(archives.pack(files)).endswith(b"\0\1text")


def test_linked_modules_run_once_each_in_their_own_scope(tmp_path):
    (tmp_path / "count.mjs").write_text("let n = 0;\nexport function next() {\n  return ++n;\n}\n")
    (tmp_path / "first.mjs").write_text('import { next } from "./count.mjs";\nexport const first = next();\n')
    imports = 'import { next } from "./count.mjs";\nimport { first } from "./first.mjs";\n'
    (tmp_path / "main.mjs").write_text(imports + "const n = 7;\nconsole.log(`${[first, next(), n]}`);\n")
    assert subprocess.check_output([tools.node(), "-e", link(tmp_path / "main.mjs")], text=True) == "1,2,7\n"


def test_a_statement_that_cannot_be_linked_is_refused(tmp_path):
    (tmp_path / "main.mjs").write_text("export default 1;\n")
    with pytest.raises(BuildError, match="export default"):
        link(tmp_path / "main.mjs")


@pytest.mark.parametrize("before", ["", "#", "index.html#", " https://example.org/poibin/#"])
def test_open_on_takes_a_fragment_or_an_address(before):
    assert opening_link(f"{before}binomial?n=5&p=1/2&at-most=3") == "binomial?n=5&p=1/2&at-most=3"


@pytest.mark.parametrize(("bad", "cause"), [("binomal?n=5", "binomal"), ("binomial?n=5&p=1.5&exactly=1", "p: ")])
def test_open_on_refuses_a_link_without_an_answer(bad, cause):
    with pytest.raises(BuildError, match=cause):
        opening_link(bad)
