"""Run NetworkX's own flow tests on the backend: `python tests/interop/networkx_suite.py`.

Those tests need NetworkX's fallback for the functions that the backend lacks, and would pass on it alone. So the run
also fails unless each of the backend's functions returned results, and most tests got an answer from it.
"""

import contextlib
import os
import sys
import tempfile
from collections import Counter

import pytest

import exactflow_networkx_info

EXCUSED = {
    "test_mincost.py::TestMinCostFlow::test_digraph1": "pins one of several optimal flows",
    "test_networksimplex.py::test_digraph1": "pins one of several optimal flows",
}
FUNCTIONS = exactflow_networkx_info.info()["functions"]


class Watcher:
    """A pytest plugin that counts the backend's calls and marks the excused tests."""

    def __init__(self):
        self.results, self.exceptions, self.declined = Counter(), Counter(), Counter()
        self.current, self.tests, self.served = None, set(), set()

    def counting(self, name, function):
        def counted(*args, **kwargs):
            outcome = self.results
            try:
                return function(*args, **kwargs)
            except Exception as error:
                outcome = self.declined if isinstance(error, NotImplementedError) else self.exceptions
                raise
            finally:
                outcome[name] += 1
                if outcome is not self.declined:
                    self.served.add(self.current)

        return counted

    def pytest_collection_modifyitems(self, items):
        from exactflow.interop.nx_backend import Backend

        for name in FUNCTIONS:
            setattr(Backend, name, staticmethod(self.counting(name, getattr(Backend, name))))
        for name, reason in EXCUSED.items():
            (item,) = (item for item in items if item.nodeid.endswith(name))
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))

    def pytest_runtest_call(self, item):
        self.current = item.nodeid
        self.tests.add(item.nodeid)


def main():
    os.environ |= {"NETWORKX_TEST_BACKEND": "exactflow", "NETWORKX_FALLBACK_TO_NX": "True"}
    watcher = Watcher()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # away from our own pytest settings
        status = pytest.main(["-q", "-p", "no:cacheprovider", "--pyargs", "networkx.algorithms.flow"], [watcher])
    print(f"\n{'backend calls':<20}{'results':>9}{'exceptions':>12}{'declined':>10}")
    for name in FUNCTIONS:
        print(f"{name:<20}{watcher.results[name]:>9}{watcher.exceptions[name]:>12}{watcher.declined[name]:>10}")
    print(f"{len(watcher.served)} of {len(watcher.tests)} tests got an answer from the backend")
    for name, reason in EXCUSED.items():
        print(f"excused: {name}: {reason}")
    if idle := [name for name in FUNCTIONS if not watcher.results[name]]:
        return f"the backend returned no result from {', '.join(idle)}"
    if 2 * len(watcher.served) <= len(watcher.tests):
        return "most tests ran on NetworkX's fallback alone"
    return status


if __name__ == "__main__":
    sys.exit(main())
