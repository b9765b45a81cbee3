"""A pytest plugin for the run inside Pyodide, where the oracles are several times slower.

It keeps a few cases of every test, spread over its parameters, and then this process's share of those.
"""

import itertools


def pytest_addoption(parser):
    parser.addoption("--most-cases", type=int, default=0, help="of each test; 0 keeps all")
    parser.addoption("--share", type=int, nargs=2, default=(0, 1), metavar=("INDEX", "COUNT"))


def pytest_collection_modifyitems(config, items):
    most = config.getoption("--most-cases")
    index, count = config.getoption("--share")
    kept = []
    for _, group in itertools.groupby(items, lambda item: item.nodeid.partition("[")[0]):
        cases = list(group)
        if most and len(cases) > most:
            cases = [cases[(2 * place + 1) * len(cases) // (2 * most)] for place in range(most)]
        kept += cases
    items[:] = kept[index::count]
