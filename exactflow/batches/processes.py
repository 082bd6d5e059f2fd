"""Worker processes on this machine, each with its own pipes and one task at a time.

The standard library's pools do not serve. One death breaks every task of a `ProcessPoolExecutor` and hangs a
`multiprocessing.Pool`, and both either fork a process that may have threads or run the user's script again.
"""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from queue import SimpleQueue

from exactflow.batches.parcels import answer
from exactflow.batches.tasks import Lost

START = "import sys; sys.path[:] = sys.argv[2:]; from exactflow.batches.processes import serve; serve(sys.argv[1])"
READY = b"exactflow worker ready\n"
GRACE = 0.5  # seconds in which a worker may end the solver that it runs for `stress`


def serve(scratch: str) -> None:
    """The worker's side: answer parcels until told to stop, or until the parent is gone."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    parcels: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    parcels.put(pickle.load(requests))
        finally:
            signal.raise_signal(signal.SIGTERM)
            parcels.put(b"")  # Handlers run in the main thread, so wake it.

    try:
        threading.Thread(target=listen, daemon=True).start()
        replies.write(READY)
        while True:
            replies.flush()
            pickle.dump(answer(parcels.get(), scratch), replies)
    except (BrokenPipeError, SystemExit) as cause:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(cause.code if isinstance(cause, SystemExit) and isinstance(cause.code, int) else 1)


class Process:
    """The parent's side of one worker. In a session of its own, it leaves Ctrl-C to the parent, which stops it."""

    def __init__(self) -> None:
        self._scratch, self._ready = tempfile.mkdtemp(prefix="exactflow-worker-"), False
        command = [sys.executable, "-c", START, self._scratch, *map(str, sys.path)]
        try:
            self._child = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
            )
        except OSError as cause:
            os.rmdir(self._scratch)
            raise Lost(f"a worker process cannot be started: {cause}") from None

    def run(self, parcel: bytes) -> bytes:
        requests, replies = self._child.stdin, self._child.stdout
        assert requests is not None and replies is not None
        try:
            self._ready = self._ready or any(line.endswith(READY) for line in replies)  # Start-up files may print.
            pickle.dump(parcel, requests)
            requests.flush()
            return bytes(pickle.load(replies))
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(GRACE)
            self.stop()
        status = self._child.returncode
        how = f"exited with status {status}" if status >= 0 else f"was ended by signal {-status}"
        raise Lost(f"its worker process {how}{', perhaps for lack of memory' if status == -9 else ''}")

    def stop(self) -> None:
        self._child.terminate()
        try:
            self._child.wait(GRACE)
        except subprocess.TimeoutExpired:  # A compiled kernel does not look at signals.
            self._child.kill()
            self._child.wait()
        for pipe in filter(None, (self._child.stdin, self._child.stdout)):
            with suppress(OSError):
                pipe.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


class Processes:
    """Starts a worker whenever none is idle, so there are as many as there are threads in `run`."""

    def __init__(self) -> None:
        self._all: set[Process] = set()
        self._idle: list[Process] = []
        self._lock, self._closed = threading.Lock(), False

    def run(self, parcel: bytes) -> bytes:
        """A task gets a second process if the first dies, since it may not have been the cause."""
        with suppress(Lost):
            return self._run(parcel, fresh=False)
        return self._run(parcel, fresh=True)

    def _run(self, parcel: bytes, fresh: bool) -> bytes:
        with self._lock:
            if self._closed:
                raise Lost("the batch was stopped")
            process = self._idle.pop() if self._idle and not fresh else Process()
            self._all.add(process)
        try:
            reply = process.run(parcel)
        except Lost:
            with self._lock:
                self._all.discard(process)
            raise
        self._idle.append(process)
        return reply

    def close(self) -> None:
        with self._lock:
            self._closed, running = True, list(self._all)
        stoppers = [threading.Thread(target=process.stop) for process in running]
        for stopper in stoppers:
            stopper.start()
        for stopper in stoppers:
            stopper.join()
