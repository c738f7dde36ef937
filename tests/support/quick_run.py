"""`--quick` leaves out what needs a host, a workbook build or an installation, and samples."""

import random

import pytest

from xlrisk_workbooks.kit.book import Book

_LEFT_OUT = ("calc", "windows", "packaging", "builds")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help=__doc__)


def pytest_collection_modifyitems(config, items):
    if not config.getoption("quick"):
        return
    kept, left_out = [], []
    for item in items:
        (left_out if any(map(item.get_closest_marker, _LEFT_OUT)) else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture(scope="session", autouse=True)
def _no_builds_when_quick(pytestconfig):
    """A build in this process is known by its first step, so its test needs no mark."""
    with pytest.MonkeyPatch.context() as patch:
        if pytestconfig.getoption("quick"):
            patch.setattr(Book, "__init__", lambda *_: pytest.skip("builds a workbook"))
        yield


@pytest.fixture
def some(request):
    """Gives all the cases; in the quick run, a seeded share of them that differs for each test."""

    def chosen(cases):
        cases = [*cases]
        if not request.config.getoption("quick"):
            return cases
        return random.Random(request.node.name).sample(cases, 1 + len(cases) // 4)

    return chosen
