"""The command line: one command for each calculator, and `build` and `serve` for the page."""

import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from poibin.calculators.registry import CALCULATORS
from poibin.cli import calculate, site
from poibin.cli.parsing import Parser, UsageError
from poibin.core.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console has no − or ≤.
            stream.reconfigure(errors="backslashreplace")
    parser = _parser()
    try:
        options = parser.parse_args(arguments)
        if options.command is None:
            parser.print_help()
            return 0
        status: int = options.run(options)
        sys.stdout.flush()
        return status
    except (UsageError, InputError) as error:
        print(f"poibin: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has all it wanted, as with `| head`; keep Python from failing again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> Parser:
    parser = Parser(
        prog="poibin",
        description="How likely are exactly, at least, or between so many of n?",
        epilog="examples:\n  poibin binomial --n 100 --p 0.5 --between 45 55\n  poibin serve\n\n"
        "`poibin COMMAND --help` lists a command's fields, with examples.",
    )
    parser.add_argument("--version", action="version", version=f"poibin {_version()}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for calculator in CALCULATORS.values():
        summary = calculator.summary.replace("%", "%%")
        calculate.configure(commands.add_parser(calculator.name, help=summary), calculator)
    site.configure_build(commands.add_parser("build", help="Write the static site and the single offline file."))
    site.configure_serve(commands.add_parser("serve", help="Build the page if needed, and open it in the browser."))
    return parser


def _version() -> str:
    try:
        return version("poibin")
    except PackageNotFoundError:
        return "(not installed)"
