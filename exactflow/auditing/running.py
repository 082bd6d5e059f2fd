"""Running another solver's command on one problem, within limits on time and output."""

import os
import selectors
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactflow.errors import InputError
from exactflow.formats.files import write_text
from exactflow.wording import quote

OUTPUT_BYTES = 2**22  # of one run, on both streams together


@dataclass(frozen=True)
class Outcome:
    """What one run of a solver left. A negative status is a signal."""

    stdout: bytes = b""
    stderr: bytes = b""
    status: int = 0
    stopped: Literal["time", "output"] | None = None  # the limit at which the run was cut off


Runner: TypeAlias = Callable[[str, str, float], Outcome]  # takes DIMACS text, its extension and the time limit


class CommandRunner:
    """Runs a command without a shell. `{}` stands for the file's name; without it, the file is standard input."""

    def __init__(self, command: str) -> None:
        try:
            self.words = shlex.split(command)
        except ValueError as cause:
            raise InputError(f"the command {quote(command)} cannot be split into words: {str(cause).lower()}") from None
        if not self.words:
            raise InputError("the command is empty; give one such as 'solver {}'")

    def __call__(self, text: str, suffix: str, timeout: float) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="exactflow-stress-", ignore_cleanup_errors=True) as folder:
            path = os.path.join(folder, f"problem{suffix}")
            write_text(path, [text])
            words = [word.replace("{}", path) for word in self.words]
            with open(path if words == self.words else os.devnull, "rb") as source:
                try:
                    process = subprocess.Popen(
                        words, stdin=source, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
                    )
                except (OSError, ValueError) as cause:
                    reason = getattr(cause, "strerror", cause)
                    raise InputError(f"the command {quote(self.words[0])} cannot be started: {reason}") from None
            with process:
                try:
                    return _watch(process, time.monotonic() + timeout)
                finally:  # The group holds the solver and its children, and nothing else.
                    with suppress(ProcessLookupError, PermissionError):
                        os.killpg(process.pid, signal.SIGKILL)


def _watch(process: "subprocess.Popen[bytes]", deadline: float) -> Outcome:
    """Collect output until the solver ends. A child that it leaves holding the pipes does not make it a hang."""
    assert process.stdout is not None and process.stderr is not None
    out, err = bytearray(), bytearray()
    with selectors.DefaultSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ, out)
        pipes.register(process.stderr, selectors.EVENT_READ, err)
        while len(out) + len(err) <= OUTPUT_BYTES:
            status = process.poll()
            ready = pipes.select(0.02 if status is None and pipes.get_map() else 0)
            for key, _ in ready:
                if piece := os.read(key.fd, 2**16):
                    key.data.extend(piece)
                else:
                    pipes.unregister(key.fileobj)
            if status is not None and not ready:
                return Outcome(bytes(out), bytes(err), status)
            if status is None and time.monotonic() > deadline:
                return Outcome(bytes(out), bytes(err), stopped="time")
            if not pipes.get_map():
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.02)
    return Outcome(bytes(out), bytes(err), stopped="output")
