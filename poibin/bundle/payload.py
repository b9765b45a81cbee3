"""The slow steps, each cached apart: unpacking Pyodide, compiling the packages and poibin, and the snapshot."""

import json
import os
import tarfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path

from poibin.bundle import archives, contents
from poibin.bundle.archives import Files
from poibin.bundle.cache import key_of
from poibin.bundle.console import step
from poibin.bundle.sources import Downloads
from poibin.bundle.tools import RUNTIME, run_build_script
from poibin.resources import BUILD

_PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip")
_ENGINE_PARTS = {"loader": "pyodide.mjs", "glue": "pyodide.asm.mjs", "wasm": "pyodide.asm.wasm"}
_MOST_COMPILERS = 4
# Part of every key. Raise it when this file, archives.py or contents.py changes what a step makes.
_FORMAT = "1"


class Payload:
    """Python for the browser, as gzip parts by name."""

    def __init__(self, downloads: Downloads) -> None:
        self.downloads = downloads
        self.pins = downloads.pins
        self.cache = downloads.cache

    def engine_parts(self) -> dict[str, bytes]:
        return {name: (self.pyodide / f"{name}.gz").read_bytes() for name in _ENGINE_PARTS}

    def bytecode_parts(self) -> dict[str, bytes]:
        return {"packages": self.packages.read_bytes(), "app": self.app.read_bytes()}

    def snapshot_parts(self) -> dict[str, bytes]:
        scripts = [BUILD / "snapshot.mjs", BUILD / "prepare_snapshot.py"]
        scripts += [RUNTIME / "interpreter.mjs", RUNTIME / "memory-image.mjs"]
        folder = self.cache.result("snapshot", key_of(_FORMAT, self.packages, self.app, *scripts), self._make_snapshot)
        return {name: (folder / f"{name}.gz").read_bytes() for name in ("files", "memory")}

    @cached_property
    def pyodide(self) -> Path:
        """A folder that Node can start Pyodide from."""
        return self.cache.result("pyodide", key_of(_FORMAT, self.pins.pyodide.sha256), self._unpack_pyodide)

    @cached_property
    def packages(self) -> Path:
        """The archive of the standard library and all third-party packages."""
        hashes = (pin.sha256 for pin in (self.pins.pyodide, self.pins.numpy, *self.pins.wheels))
        key = key_of(_FORMAT, *hashes, contents.RULES, BUILD / "compile.mjs", BUILD / "compile_modules.py")
        return self.cache.result("packages", key, self._make_packages) / "packages.gz"

    @cached_property
    def app(self) -> Path:
        """The archive of poibin itself."""
        files = contents.own_package()
        packages = self.packages

        def make(folder: Path) -> None:
            with step("Compiling poibin"):
                (folder / "app.gz").write_bytes(archives.pack(self._compiled(files, [packages], lean=False)))

        return self.cache.result("app", key_of(_FORMAT, packages.parent.name, files), make) / "app.gz"

    def _unpack_pyodide(self, folder: Path) -> None:
        with step("Unpacking Pyodide"), tarfile.open(self.downloads.path(self.pins.pyodide)) as tarball:
            for name in _PYODIDE_FILES:
                member = tarball.extractfile(f"package/{name}")
                assert member is not None
                (folder / name).write_bytes(member.read())
            for part, name in _ENGINE_PARTS.items():
                # The source map isn't shipped, and a browser's debugger would complain of that.
                data = (folder / name).read_bytes().replace(b"//# sourceMappingURL=pyodide.mjs.map", b"")
                (folder / f"{part}.gz").write_bytes(archives.compress(data))

    def _make_packages(self, folder: Path) -> None:
        files = contents.standard_library(self.pyodide / "python_stdlib.zip")
        files |= contents.packages(map(self.downloads.path, (self.pins.numpy, *self.pins.wheels)))
        count = min(os.cpu_count() or 1, _MOST_COMPILERS)
        shares = [dict(list(files.items())[start::count]) for start in range(count)]
        with step("Compiling Python's library and the packages (once)"), ThreadPoolExecutor(count) as pool:
            compiled = pool.map(lambda share: self._compiled(share, [], lean=True), shares)
            merged = {path: data for share in compiled for path, data in share.items()}
            (folder / "packages.gz").write_bytes(archives.pack(merged))

    def _compiled(self, files: Files, start_from: list[Path], lean: bool) -> Files:
        """`files`, with a .pyc in place of each .py."""
        with self.cache.scratch() as scratch:
            sources, output = scratch / "sources.zip", scratch / "compiled.zip"
            with zipfile.ZipFile(sources, "w") as writing:
                for path in filter(_is_source, files):
                    writing.writestr(path.removeprefix("/"), files[path])
            job = {"pyodide": self.pyodide, "archives": start_from, "sources": sources, "output": output, "lean": lean}
            run_build_script("compile.mjs", "Compiling for the browser failed.", **job)
            with zipfile.ZipFile(output) as reading:
                compiled = {f"/{name}": reading.read(name) for name in reading.namelist()}
        return compiled | {path: data for path, data in files.items() if not _is_source(path)}

    def _make_snapshot(self, folder: Path) -> None:
        with step("Starting the app and taking a snapshot of its memory"), self.cache.scratch() as scratch:
            run_build_script(
                "snapshot.mjs",
                "The app could not be started for its snapshot.",
                pyodide=self.pyodide,
                archives=[self.packages, self.app],
                output=folder / "memory.gz",
                imported=scratch / "imported.json",
            )
            imported = set(json.loads((scratch / "imported.json").read_text(encoding="utf-8")))
            files = archives.unpack(self.packages.read_bytes()) | archives.unpack(self.app.read_bytes())
            needed = {path: data for path, data in files.items() if not (path in imported and path.endswith(".pyc"))}
            (folder / "files.gz").write_bytes(archives.pack(needed))


def _is_source(path: str) -> bool:
    return path.endswith(".py")
