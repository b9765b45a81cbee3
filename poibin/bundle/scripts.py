"""Joins the runtime's JavaScript modules into one script, since a file:// page cannot import modules."""

import re
from pathlib import Path

from poibin.bundle.errors import BuildError

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./([\w-]+\.mjs)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


def link(entry: Path) -> str:
    """The module and all that it imports, each in a scope of its own. Only named imports and exports are known."""
    linked: dict[str, str] = {}

    def add(name: str) -> None:
        source = (entry.parent / name).read_text(encoding="utf-8")
        for _, imported in _IMPORT.findall(source):
            if imported not in linked:
                add(imported)
        exported = ", ".join(symbol for _, symbol in _EXPORT.findall(source))
        body = _EXPORT.sub(r"\1", _IMPORT.sub(r'const \1 = modules["\2"];', source))
        if unknown := re.search(r"^(import|export) .*", body, re.MULTILINE):
            raise BuildError(f"{name} has a statement that cannot be linked: {unknown[0]}")
        linked[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exported} }};\n}})();\n'

    add(entry.name)
    return f'(() => {{\n"use strict";\nconst modules = {{}};\n{"".join(linked.values())}}})();\n'
