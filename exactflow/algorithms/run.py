"""The record that an algorithm keeps of one run."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

Progress: TypeAlias = Callable[[Mapping[str, int]], object]


class Run:
    """Counts a method's steps, and shows the counts to whoever watches its progress."""

    def __init__(self, progress: Progress | None = None) -> None:
        self.counters: dict[str, int] = {}
        self._progress = progress

    def count(self, counter: str, steps: int = 1) -> None:
        self.counters[counter] = self.counters.get(counter, 0) + steps
        if self._progress:
            self._progress(self.counters)
