"""Runs inside Pyodide at build time: bytecode is tied to the Python that compiled it."""

import ast
import marshal
import warnings
import zipfile
from importlib.util import MAGIC_NUMBER
from types import CodeType

# Bokeh's properties and Panel's parameters carry their documentation as arguments, which -OO leaves in.
DOCUMENTATION_ARGUMENTS = {"bokeh": "help", "panel": "doc", "param": "doc"}


def compile_zip(sources: str, output: str, lean: bool) -> None:
    """Compile every member. Lean code has no documentation or assertions."""
    warnings.simplefilter("ignore", SyntaxWarning)
    with zipfile.ZipFile(sources) as reading, zipfile.ZipFile(output, "w") as writing:
        for name in reading.namelist():
            code = compile_module(f"/{name}", reading.read(name), lean)
            # A file without a source beside it is never checked against the rest of its header.
            writing.writestr(f"{name}c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code))


def compile_module(path: str, source: bytes, lean: bool) -> CodeType:
    package = path.partition("site-packages/")[2].partition("/")[0]
    argument = DOCUMENTATION_ARGUMENTS.get(package)
    if lean and argument and f"{argument}=".encode() in source:
        return compile(without_argument_text(source, argument), path, "exec", dont_inherit=True, optimize=2)
    return compile(source, path, "exec", dont_inherit=True, optimize=2 if lean else 0)


def without_argument_text(source: bytes, argument: str) -> ast.Module:
    tree = ast.parse(source)
    for node in ast.walk(tree):
        is_documentation = isinstance(node, ast.keyword) and node.arg == argument
        if is_documentation and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str):
            node.value.value = ""
    return tree
