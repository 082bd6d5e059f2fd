"""The verifier's quick tests as plain calls, and running them on one mutant in a child process."""

import mmap
import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, NamedTuple

import pytest

MEMORY = 2**31


class Trial(NamedTuple):
    name: str
    call: Callable[[], object]
    lines: set[int]  # of the verifier, that it runs
    seconds: float


def measured(name: str, call: Callable[[], object], module: ModuleType) -> Trial:
    """Run a test on the module as it is. If it fails here, so does the whole command."""
    lines = set[int]()

    def trace(frame: FrameType, event: str, argument: object) -> Any:
        if frame.f_code.co_filename != module.__file__:
            return None
        lines.add(frame.f_lineno)
        return trace

    sys.settrace(trace)
    try:
        call()
    finally:
        sys.settrace(None)
    start = time.process_time()
    call()
    return Trial(name, call, lines, time.process_time() - start)


def collect(folder: Path, module: ModuleType, scratch: Path) -> list[Trial]:
    """The tests that use neither Hypothesis nor a fixture other than a scratch path, quickest first."""
    items: list[Any] = []

    class Collector:
        def pytest_collection_finish(self, session: pytest.Session) -> None:
            items.extend(session.items)

    options = ["--collect-only", "-qqq", "-p", "no:cacheprovider", "-m", "not unmutated"]
    if pytest.main([str(folder), *options], plugins=[Collector()]):
        sys.exit("the tests cannot be collected")
    trials = []
    for item in items:
        given = {
            "tmp_path": scratch,
            "path": scratch / "problem",
            **(item.callspec.params if hasattr(item, "callspec") else {}),
        }
        wanted = item.obj.__code__.co_varnames[: item.obj.__code__.co_argcount]
        if given.keys() >= set(wanted) and not hasattr(item.obj, "hypothesis"):
            trials.append(measured(item.name, partial(item.obj, *(given[name] for name in wanted)), module))
    return sorted(trials, key=lambda trial: trial.seconds)


def first_failure(code: str, module: ModuleType, trials: list[Trial]) -> tuple[Trial, bool] | None:
    """The test that a mutant fails, if any, and whether by running out of time."""
    compiled = compile(code, "mutant", "exec")
    with mmap.mmap(-1, 4) as reached:
        if not (child := os.fork()):
            try:
                resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
                for stream in (0, 1, 2):
                    os.dup2(os.open(os.devnull, os.O_RDWR), stream)
                exec(compiled, vars(module))
                for k, trial in enumerate(trials):
                    reached[:] = k.to_bytes(4)
                    signal.setitimer(signal.ITIMER_PROF, 0.5 + 20 * trial.seconds)  # counts processor time only
                    trial.call()
                os._exit(0)
            finally:
                os._exit(1)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return (trials[int.from_bytes(reached[:])], status == -signal.SIGPROF) if status else None
