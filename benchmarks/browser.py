"""The built calculator in headless Chromium, in turn with bare Pyodide: python benchmarks/browser.py [GROUP ...]

Bare Pyodide is the stock loadPyodide() and 1+1, over loopback. Each time is the median of five rounds; where a row
has several cases, it is that of the slowest. Memory is read in one round. Close other programs first.
"""

import argparse
import os
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.browser_runs import BARE_PAGE, Bench
from poibin.bundle.cache import Cache
from poibin.bundle.commands import build
from poibin.bundle.payload import Payload
from poibin.bundle.pins import load_pins
from poibin.bundle.sources import Downloads, choose_source
from tests.browser.chromium import launch_options

STARTS = ("site", "file", "bytecode", "slow")
USES = ("edit", "switch", "paste", "dependent")
GROUPS = (*STARTS, *USES, "memory")

# What is measured, its row, the unit, the target, and the row that the target is a multiple of.
ROWS = (
    ("Bare Pyodide", "bare", "ms", None, None),
    ("Site: opening answer and plot on screen", "site paint", "ms", 0.15, "bare"),
    ("Single file: opening answer and plot on screen", "file paint", "ms", 0.15, "bare"),
    ("Site: Python answers, first visit", "site", "ms", 0.5, "bare"),
    ("Site: Python answers, second visit, network off", "second visit", "ms", 0.4, "bare"),
    ("Single file: Python answers", "file", "ms", 0.8, "bare"),
    ("Site: bytes before the first live answer", "site bytes", "MB", 18, None),
    ("Single file's size", "file bytes", "MB", 28, None),
    ("Site at 20 Mbit/s, from bytecode", "slow bytecode", "ms", None, None),
    ("Site at 20 Mbit/s", "slow snapshot", "ms", 1, "slow bytecode"),
    ("From bytecode: site, Python answers", "bytecode site", "ms", 1.6, "bare"),
    ("From bytecode: single file, Python answers", "bytecode file", "ms", 1.6, "bare"),
    ("From bytecode: single file's size", "bytecode bytes", "MB", 20, None),
    ("Edit to answer and plot: binomial, n = 100", "edit 100", "ms", 60, None),
    ("Edit to answer and plot: binomial, n = 1e12", "edit 1e12", "ms", 100, None),
    ("Switching calculator", "switch", "ms", 300, None),
    ("10,000 different chances, pasted", "paste 10000", "ms", 500, None),
    ("100,000 different chances, pasted", "paste 100000", "ms", 2000, None),
    ("Dependent events: whole law, n = 125", "dependent 125", "ms", 250, None),
    ("Dependent events: whole law, n = 1,000", "dependent 1000", "ms", 2000, None),
    ("Python's memory after 1,000 edits", "python memory 1000", "MB", None, None),
    ("Python's memory after 2,000 edits", "python memory 2000", "MB", 1.02, "python memory 1000"),
    ("The page's memory after 1,000 edits", "page memory 1000", "MB", None, None),
    ("The page's memory after 2,000 edits", "page memory 2000", "MB", 1.02, "page memory 1000"),
)


def measure(bench, groups, rounds):
    """Every value of each row."""
    if starts := [group for group in STARTS if group in groups]:
        for number in range(1, rounds + 1):
            print(f"Starts, round {number} of {rounds}", file=sys.stderr)
            for group in ("bare", *starts):
                yield from getattr(bench, group)()
    for group in (group for group in USES if group in groups):
        print(f"Uses: {group}", file=sys.stderr)
        with bench.calculator() as page:
            for _ in range(rounds):
                yield from getattr(bench, group)(page)
    if "memory" in groups:
        print("Memory", file=sys.stderr)
        yield from bench.memory()


def report(values):
    medians = {row: statistics.median(measured) for row, measured in values.items()}
    print("| Measure | Median | Ratio | Target | |\n|---|---|---|---|---|")
    for title, row, unit, target, base in ROWS:
        cases = {name.partition("/")[2]: value for name, value in medians.items() if name.partition("/")[0] == row}
        if not cases:
            continue
        case = max(cases, key=cases.get)
        amount = cases[case] / 1e6 if unit == "MB" else cases[case]
        judged = cases[case] / medians[base] if base else amount
        cells = [
            f"{title} ({case})" if case else title,
            f"{amount:,.1f} MB" if unit == "MB" else f"{amount:,.0f} ms",
            f"{judged:.2f}" if base else "",
            f"{target:,} {'×' if base else unit}" if target else "",
            "" if not target else "met" if judged <= target else "missed",
        ]
        print(f"| {' | '.join(cells)} |")


def stock_pyodide(folder, source):
    downloads = Downloads(load_pins(), Cache(), choose_source(source))
    downloads.fetch_all()
    shutil.copytree(Payload(downloads).pyodide, folder)
    (folder / "bare.html").write_text(BARE_PAGE)
    return folder


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"some of: {', '.join(GROUPS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--dist", type=Path, help="a build to measure, in place of a new one from a snapshot")
    parser.add_argument("--all-values", action="store_true", help="also print each round's value of each case")
    options = parser.parse_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {', '.join(unknown)}")
    source = os.environ.get("POIBIN_SOURCE", "registry")

    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:

        @cache
        def builds(start):
            if options.dist and start == "snapshot":
                return options.dist.resolve()
            with redirect_stdout(sys.stderr):
                build(Path(scratch, start), source, start=start)
            return Path(scratch, start)

        browser = playwright.chromium.launch(**launch_options())
        bench = Bench(browser, builds, stock_pyodide(Path(scratch, "bare"), source))
        values = defaultdict(list)
        for row, value in measure(bench, options.groups or GROUPS, options.rounds):
            values[row].append(value)
        print(f"Chromium {browser.version}, {os.cpu_count()} cores\n")
        browser.close()
    report(values)
    for row, measured in values.items() if options.all_values else ():
        print(f"{row}: {' '.join(f'{value:.0f}' for value in measured)}")


if __name__ == "__main__":
    main()
