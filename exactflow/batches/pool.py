"""Running tasks here, in local processes or on a cluster, to the same effect. The machinery loads on first use."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from functools import partial
from types import TracebackType
from typing import Any, Protocol, Self

from exactflow.batches.tasks import Lost, Task
from exactflow.errors import ExactflowError, InputError

BACKLOG = 64  # results, for each worker, that may wait behind a slow task


class Workers(Protocol):
    def run(self, parcel: bytes) -> bytes:
        """Wait for the reply to a parcel, or raise `Lost`. Many threads call this at once."""

    def close(self) -> None:
        """Stop all work, and make every `run` return."""


def processor_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Runs `jobs` tasks at once: on a cluster if one is given, else in local processes, or for one job in this one.

    Without `jobs`, that is all that the cluster can take, or one. Leaving the `with` block stops the workers.
    """

    def __init__(self, jobs: int | None = None, client: Any = None, scheduler: str | None = None) -> None:
        self._workers: Workers | None = None
        self._width = jobs or 1
        if client is not None or scheduler is not None:
            from exactflow.batches.cluster import Cluster

            self._workers = cluster = Cluster(client, scheduler)
            self._width = jobs or cluster.width
        elif self._width > 1:
            from exactflow.batches.processes import Processes

            self._workers = Processes()

    @property
    def in_process(self) -> bool:
        return self._workers is None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        if self._workers is not None:
            self._workers.close()

    def run(self, task: Task) -> Any:
        (result,) = self.results([task])
        return result

    def results(self, tasks: Iterable[Task]) -> Generator[Any, None, None]:
        """Each task's result in order, or an `ExactflowError` in its place. Tasks are drawn as workers fall idle."""
        if self._workers is None:
            yield from map(Task.attempt, tasks)
            return
        from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

        from exactflow.batches.parcels import pack, unpack

        def collect(task: Task, reply: Future[bytes]) -> Any:
            try:
                return unpack(reply.result())
            except Lost as cause:
                return ExactflowError(f"{task.name}: {cause}")
            except Exception as cause:
                return task.failure(cause)

        waiting, threads = iter(tasks), ThreadPoolExecutor(self._width)
        running: set[Future[bytes]] = set()
        queue: deque[tuple[Future[bytes] | None, Callable[[], Any]]] = deque()
        try:
            while True:
                running = {reply for reply in running if not reply.done()}
                while (
                    len(running) < self._width and len(queue) < BACKLOG * self._width and (task := next(waiting, None))
                ):
                    try:
                        reply = threads.submit(self._workers.run, pack(task))
                    except InputError:  # A file is unreadable. Run here, the task says so in its own words.
                        queue.append((None, task.attempt))
                    except Exception as cause:
                        queue.append((None, partial(task.failure, cause)))
                    else:
                        running.add(reply)
                        queue.append((reply, partial(collect, task, reply)))
                if not queue:
                    return
                if (first := queue[0][0]) is None or first.done():
                    yield queue.popleft()[1]()
                else:
                    wait(running, return_when=FIRST_COMPLETED)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
