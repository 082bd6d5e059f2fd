"""Running another solver on generated problems until it fails, and keeping the smallest such problem."""

import json
import os
import selectors
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Literal, TypeAlias

from exactflow.auditing.generating import Case, Scope, generate
from exactflow.auditing.judging import audit
from exactflow.auditing.report import Report
from exactflow.auditing.shrinking import BudgetSpent, shrink
from exactflow.batches.pool import Pool
from exactflow.batches.tasks import Task
from exactflow.errors import ExactflowError, InputError, quote
from exactflow.formats.answers.reading import parse_answer
from exactflow.formats.dimacs_writer import DIMACS_KIND
from exactflow.formats.files import display_name, replacing, write_text

OUTPUT_BYTES = 2**22  # of one run, on both streams together
PASSING = "exact", "approximate"
SHRINKING_CALLS = 1000
SHRINKING_TIMEOUTS = 10  # Shrinking may wait for hangs for this many time limits in all.


@dataclass(frozen=True)
class Outcome:
    """What one run of a solver left. A negative status is a signal."""

    stdout: bytes = b""
    stderr: bytes = b""
    status: int = 0
    stopped: Literal["time", "output"] | None = None  # the limit at which the run was cut off


Runner: TypeAlias = Callable[[str, str, float], Outcome]  # takes DIMACS text, its extension and the time limit


@dataclass(frozen=True)
class Trial:
    """A run and its judgement. `cause` tells one crash from another, and `detail` is for people."""

    case: Case
    outcome: Outcome
    verdict: str  # "exact", "approximate", "wrong", "crash" or "hang"
    cause: str = ""
    detail: str = ""
    report: Report | None = None

    @property
    def failed(self) -> bool:
        return self.verdict not in PASSING

    def explain(self) -> str:
        if self.report is not None:
            return self.report.explain()
        return f"{self.verdict}: the solver {self.cause}{self.detail}\nThe true answer: {self.case.solution.explain()}"


@dataclass
class Result:
    runs: int = 0
    passed: int = 0
    approximate: int = 0
    original: Trial | None = None  # the failure as it was first met
    failure: Trial | None = None  # and after shrinking
    shrinking_calls: int = 0
    minimal: bool = True  # false if shrinking was cut short
    lost: list[ExactflowError] = field(default_factory=list)  # one for each run whose worker died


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


def judge(case: Case, outcome: Outcome, tolerance: Any) -> Trial:
    """A readable answer counts whatever the exit status, since many solvers report "infeasible" with one."""
    if outcome.stopped == "time":
        return Trial(case, outcome, "hang", "did not end within the time limit")
    if outcome.stopped == "output":
        return Trial(case, outcome, "crash", f"printed more than {OUTPUT_BYTES:,} bytes")
    if outcome.status < 0:
        name = signal.strsignal(-outcome.status)
        return Trial(case, outcome, "crash", f"was ended by signal {-outcome.status}", f" ({name})" if name else "")
    problem, reasons = case.solution.problem, []
    for data in dict.fromkeys([outcome.stdout, outcome.stdout + b"\n" + outcome.stderr]):  # LEMON answers on stderr.
        try:
            report = audit(problem, parse_answer(problem, data), tolerance)
        except InputError as cause:
            reasons.append(str(cause))
        else:
            return Trial(case, outcome, report.verdict, report=report)
    ending = f"exited with status {outcome.status} and " if outcome.status else ""
    return Trial(case, outcome, "crash", f"{ending}printed no readable answer", f": {reasons[0]}")


def _timed(runner: Runner, case: Case, limit: float) -> tuple[Outcome, float]:
    """A run, and the seconds that it took; 0 if it did not end."""
    started = time.monotonic()
    outcome = runner(case.text, f".{DIMACS_KIND[case.kind]}", limit)
    return outcome, 0 if outcome.stopped == "time" else time.monotonic() - started


def _numbered_run(
    runner: Runner, scope: Scope, seed: int, number: int, limit: float, tolerance: Any
) -> tuple[Outcome, float, str]:
    """`_timed` and the verdict, for the case that the seed and the number give wherever they are used."""
    case = generate(scope, seed, number)
    outcome, seconds = _timed(runner, case, limit)
    return outcome, seconds, judge(case, outcome, tolerance).verdict


def stress(
    runner: Runner,
    scope: Scope,
    *,
    runs: int = 200,
    seed: int = 0,
    timeout: float = 10,
    tolerance: Any = 1e-9,
    progress: Callable[[Mapping[str, int]], None] = lambda counters: None,
    pool: Pool | None = None,
) -> Result:
    """Run a solver on up to `runs` problems, and shrink the first that it fails on.

    A pool runs several at once. "First" is by number, not by time, so the result does not depend on the pool.
    """
    first = generate(scope, seed, 0).solution
    audit(first.problem, {"status": first.status}, tolerance)  # A bad tolerance must not pass for the solver's fault.
    result, slowest, workers = Result(), 0.0, pool or Pool()

    def arrived(reply: Any) -> bool:
        nonlocal slowest
        if type(reply) is ExactflowError:
            result.lost.append(reply)
            return False
        if isinstance(reply, ExactflowError):
            raise reply
        slowest = max(slowest, reply[1])
        return True

    def attempt(case: Case, limit: float) -> Trial | None:
        reply = workers.run(Task("a shrinking step", _timed, {"runner": runner, "case": case, "limit": limit}))
        return judge(case, reply[0], tolerance) if arrived(reply) else None

    common = {"runner": runner, "scope": scope, "seed": seed, "limit": timeout, "tolerance": tolerance}
    tasks = (Task(f"run {number + 1:,}", _numbered_run, common | {"number": number}) for number in range(runs))
    with closing(workers.results(tasks)) as replies:
        for number, reply in enumerate(replies):
            result.runs += 1
            if arrived(reply):
                outcome, _, verdict = reply
                if verdict not in PASSING:
                    result.original = judge(generate(scope, seed, number), outcome, tolerance)
                    break
                result.approximate += verdict == "approximate"
            progress({"runs": result.runs, "approximate": result.approximate})
    result.passed = result.runs - len(result.lost) - (result.original is not None)
    if (original := result.original) is None:
        return result

    kept, waited = [original], 0.0

    def fails(case: Case) -> bool:
        """Waits only as long as the solver has ever needed, ten times over, so that hangs are cheap."""
        nonlocal waited
        if result.shrinking_calls >= SHRINKING_CALLS or waited >= SHRINKING_TIMEOUTS * timeout:
            result.minimal = False
            raise BudgetSpent
        limit = min(timeout, max(0.25, 10 * slowest)) if slowest else timeout
        trial = attempt(case, limit)
        result.shrinking_calls += 1
        if trial is None:
            result.minimal = False
            raise BudgetSpent
        waited += limit if trial.verdict == "hang" else 0
        if same := (trial.verdict, trial.cause) == (original.verdict, original.cause):
            kept.append(trial)
        progress({"shrinking steps": result.shrinking_calls, "arcs left": len(kept[-1].case.arcs)})
        return same

    smallest = shrink(original.case, scope, fails)
    result.failure = kept[-1]
    if original.verdict == "hang" and len(kept) > 1:
        again = attempt(smallest, timeout)
        if again is None or again.verdict != "hang":
            result.failure, result.minimal = original, False  # The smaller case was only slow.
    return result


def check_folder(folder: str) -> None:
    """Refuse, before any run, a folder in which a find could not be saved."""
    existing = os.path.abspath(folder)
    while not os.path.lexists(existing):
        existing = os.path.dirname(existing)
    if not (folder and os.path.isdir(existing) and os.access(existing, os.W_OK | os.X_OK)):
        cause = f"{display_name(existing)} is not a writable folder" if folder else "the name is empty"
        raise InputError(f"finds cannot be saved in {quote(folder)}: {cause}")


def save(trial: Trial, folder: str, origin: str) -> list[str]:
    """Write the problem, the output, the audit and the true certificate under a new name, and return their paths."""
    os.makedirs(folder, exist_ok=True)
    endings = DIMACS_KIND[trial.case.kind], "stdout.txt", "stderr.txt", "audit.txt", "audit.json", "cert.json"
    for number in count(1):
        paths = [os.path.join(folder, f"{trial.verdict}-{number}.{ending}") for ending in endings]
        if not any(map(os.path.lexists, paths)):
            with suppress(FileExistsError), open(paths[1], "x"):  # This claims the name against a run beside ours.
                break
    problem, stdout, stderr, prose, record, certificate = paths
    write_text(problem, [trial.case.text])
    for path, data in ((stdout, trial.outcome.stdout), (stderr, trial.outcome.stderr)):
        with replacing(path) as file:
            file.write(data)
    write_text(prose, [f"{origin}\n\n{trial.explain()}\n"])
    summary = trial.report.to_dict() if trial.report is not None else {"verdict": trial.verdict, "cause": trial.cause}
    write_text(record, [json.dumps(summary), "\n"])
    trial.case.solution.certificate.save(certificate)
    return paths
