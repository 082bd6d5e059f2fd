"""A status line for long runs, on standard error and only on a terminal."""

import sys
import threading
import time
from collections.abc import Mapping
from types import TracebackType
from typing import Self

DELAY = 0.7  # seconds before the line appears


class ProgressLine:
    """Shows the present stage, the counters and the time. Short runs never load the display library."""

    def __init__(self, stage: str, wanted: bool = True) -> None:
        self.stage, self._wanted = stage, wanted
        self._counters: Mapping[str, int] = {}
        self._done = threading.Event()
        self._thread: threading.Thread | None = None

    def update(self, counters: Mapping[str, int]) -> None:
        self._counters = counters

    def showing(self, stage: str) -> Self:
        """Start afresh, for another `with` block."""
        self.stage, self._counters = stage, {}
        return self

    def __enter__(self) -> Self:
        if self._wanted and sys.stderr.isatty():
            self._done.clear()
            self._thread = threading.Thread(target=self._show, daemon=True)
            self._thread.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self._done.set()
        if self._thread is not None and self._thread.is_alive():
            self._thread.join()

    def _show(self) -> None:
        started = time.monotonic()
        if self._done.wait(DELAY):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        with Live(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False) as line:
            while not self._done.wait(0.1):
                counts = "".join(f"{count:,} {name}, " for name, count in dict(self._counters).items())
                line.update(Text(f"{self.stage}: {counts}{time.monotonic() - started:.0f} s"), refresh=True)
