"""Runs inside Pyodide at build time: bytecode is tied to the Python that compiled it."""

import ast
import marshal
import warnings
import zipfile
from importlib.util import MAGIC_NUMBER
from types import CodeType

# Bokeh's properties and Panel's parameters carry their documentation as arguments, which -OO leaves in.
DOCUMENTATION_ARGUMENTS = {"bokeh": "help", "panel": "doc", "param": "doc"}
# An entry of a line table covers up to 8 instructions. This kind has no columns, and is followed by a line's offset.
NO_COLUMNS = 0x80 | 13 << 3


def compile_zip(sources: str, output: str, lean: bool) -> None:
    """Compile every member. Lean code lacks what only its programmers need, which is a fifth of its memory."""
    warnings.simplefilter("ignore", SyntaxWarning)
    with zipfile.ZipFile(sources) as reading, zipfile.ZipFile(output, "w") as writing:
        for name in reading.namelist():
            path, source = f"/{name}", reading.read(name)
            code = compile_lean(path, source) if lean else compile_own(path, source)
            # A file without a source beside it is never checked against the rest of its header.
            writing.writestr(f"{name}c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code))


def compile_own(path: str, source: bytes) -> CodeType:
    """Keeps assertions and line numbers, so that a fault in poibin can be reported."""
    tree = stripped(source, None)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = None  # A docstring.
    return compile(tree, path, "exec", dont_inherit=True, optimize=0)


def compile_lean(path: str, source: bytes) -> CodeType:
    package = path.partition("site-packages/")[2].partition("/")[0]
    argument = DOCUMENTATION_ARGUMENTS.get(package)
    # A tree is slow to make, so only where there is something to strip.
    tree = stripped(source, argument) if argument or (package and b") -> " in source) else source
    return without_line_numbers(compile(tree, path, "exec", dont_inherit=True, optimize=2))


def stripped(source: bytes, documentation_argument: str | None) -> ast.Module:
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            drop_annotations(node)
        elif isinstance(node, ast.keyword) and node.arg and node.arg == documentation_argument:
            text = node.value
            if isinstance(text, ast.Constant) and isinstance(text.value, str):
                text.value = ""
    return tree


def drop_annotations(function: ast.FunctionDef | ast.AsyncFunctionDef) -> None:
    """Each annotated function has a second one that computes them. Only singledispatch would ever call it."""
    if any(
        isinstance(decorator, ast.Attribute) and decorator.attr == "register" for decorator in function.decorator_list
    ):
        return
    function.returns = None
    arguments = function.args
    for argument in (*arguments.posonlyargs, *arguments.args, *arguments.kwonlyargs, arguments.vararg, arguments.kwarg):
        if argument:
            argument.annotation = None


def without_line_numbers(code: CodeType) -> CodeType:
    """A traceback still names each function, at its first line."""
    whole, rest = divmod(len(code.co_code) // 2, 8)
    table = bytes([NO_COLUMNS | 7, 0]) * whole + (bytes([NO_COLUMNS | rest - 1, 0]) if rest else b"")
    constants = tuple(without_line_numbers(item) if isinstance(item, CodeType) else item for item in code.co_consts)
    return code.replace(co_linetable=table, co_consts=constants)
