"""A pytest plugin that splits the tests among several Pyodides, which cannot start processes of their own."""


def pytest_addoption(parser):
    parser.addoption("--share", type=int, nargs=2, default=(0, 1), metavar=("INDEX", "COUNT"))


def pytest_collection_modifyitems(config, items):
    index, count = config.getoption("--share")
    items[:] = items[index::count]
