"""Print the table of docs/performance.md, or the named groups of its rows."""

import sys

from benchmarks.suites import SUITES
from benchmarks.timing import HEADER

if unknown := set(sys.argv[1:]) - set(SUITES):
    sys.exit(f"unknown group {unknown.pop()!r}; the groups are {', '.join(SUITES)}")
print(HEADER)
for name in sys.argv[1:] or SUITES:
    SUITES[name]()
