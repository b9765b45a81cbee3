"""Chooses the files that go to the browser, by the rules in build/contents.toml, and gives them their paths there."""

import fnmatch
import re
import tomllib
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

import poibin
from poibin.bundle.archives import Files
from poibin.resources import BUILD

RULES = BUILD / "contents.toml"
STANDARD_LIBRARY = "/lib/python3.14/"
SITE_PACKAGES = f"{STANDARD_LIBRARY}site-packages/"


def _matcher(section: str, rule: str) -> Callable[[str], object]:
    patterns = tomllib.loads(RULES.read_text(encoding="utf-8"))[section][rule]
    return re.compile("|".join(map(fnmatch.translate, patterns))).match


def _members(archive: Path, prefix: str, wanted: Callable[[str], object]) -> Files:
    with zipfile.ZipFile(archive) as opened:
        names = [name for name in opened.namelist() if not name.endswith("/") and wanted(name)]
        return {prefix + name: opened.read(name) for name in names}


def standard_library(archive: Path) -> Files:
    omitted = _matcher("standard_library", "omit")
    return _members(archive, STANDARD_LIBRARY, lambda name: name.endswith(".py") and not omitted(name))


def packages(wheels: Iterable[Path]) -> Files:
    omitted, is_data = _matcher("packages", "omit"), _matcher("packages", "data")
    files: Files = {}
    for wheel in wheels:
        files |= _members(
            wheel, SITE_PACKAGES, lambda name: (name.endswith(".py") or is_data(name)) and not omitted(name)
        )
    return files


def own_package() -> Files:
    """poibin's modules and data files."""
    root = Path(poibin.__file__).parent
    omitted = _matcher("poibin", "omit")
    paths = {path.relative_to(root).as_posix(): path for path in root.rglob("*")}
    return {
        f"{SITE_PACKAGES}poibin/{name}": path.read_bytes()
        for name, path in paths.items()
        if not omitted(name) and path.is_file()
    }
