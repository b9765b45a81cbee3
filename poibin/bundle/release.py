"""Puts a release together: every file of the site, and the single file."""

import json
from collections.abc import Mapping

from poibin.bundle.archives import Files, compress
from poibin.bundle.cache import key_of, sha256
from poibin.bundle.pages import Shell, make_template
from poibin.bundle.tools import RUNTIME

SINGLE_FILE = "poibin.html"
_COPIED = ("manifest.webmanifest", "icon.svg", "icon-192.png", "icon-512.png")
_ARCHIVES = ("packages", "app", "files")


def assemble(shell: Shell, python: Mapping[str, bytes], libraries: bytes, licences: str, saved: object) -> Files:
    """The files by path, in the order in which to publish them: a page after the parts that it names.

    `python` holds the worker's gzip parts, in the order in which it needs them.
    """
    parts = {"libraries": compress(libraries), **python, "licences": compress(licences.encode())}
    runtime = {path.name: path.read_bytes() for path in RUNTIME.iterdir() if path.is_file()}
    release = {
        "id": "",
        "workerParts": list(python),
        "archives": [name for name in python if name in _ARCHIVES],
    }
    sizes = {name: {"size": len(data)} for name, data in parts.items()}
    # The "page" part holds this very list, which therefore cannot give its size.
    embedded = {"form": "file", "parts": {**sizes, "page": {}}}
    release["id"] = key_of(make_template(shell, release | embedded).fill(saved, {}), parts, runtime)
    file_template = make_template(shell, release | embedded)
    parts["page"] = compress(file_template.to_json().encode())

    # Not named .gz: some hosts would add a Content-Encoding to that, and the browser would inflate it too early.
    addresses = {name: f"assets/{name}-{sha256(data)[:16]}.bin" for name, data in parts.items()}
    hosted = {"form": "site", "parts": {name: {"address": addresses[name], "size": len(parts[name])} for name in parts}}
    assets = {addresses[name]: data for name, data in parts.items()}
    kept_offline = {name: sha256(data) for name, data in assets.items()} | dict.fromkeys((*_COPIED, "index.html"))
    declaration = json.dumps({"id": release["id"], "files": kept_offline}, indent=2)
    return {
        **assets,
        **{name: runtime[name] for name in _COPIED},
        "LICENCES.txt": licences.encode(),
        SINGLE_FILE: file_template.fill(saved, parts),
        "index.html": make_template(shell, release | hosted).fill(saved, {}),
        "sw.js": f"const RELEASE = {declaration};\n\n".encode() + runtime["service-worker.js"],
    }
