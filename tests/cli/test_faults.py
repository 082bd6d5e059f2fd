"""Whatever stops a write, the earlier file stays whole, and no output takes the place of an input."""

import os
import resource
import shutil
import signal
import subprocess
import sys

import pytest

from tests.cli.running import run
from tests.corpus import ROOT

COMMAND = [sys.executable, "-m", "exactflow"]
PROBLEM, CERTIFICATE = ROOT / "certificates" / "depots.min", ROOT / "certificates" / "depots.cert.json"
WRITES = {
    "out.json": ["solve", PROBLEM, "-o"],
    "out.json.gz": ["solve", PROBLEM, "-o"],
    "out.csv": ["solve", PROBLEM, "--flows"],
    "out.xlsx": ["convert", PROBLEM],
    "out.lp": ["convert", PROBLEM],
    "out.vipr": ["convert", CERTIFICATE],
    "out.dot": ["draw", PROBLEM, "-o"],
}


@pytest.mark.parametrize("name", WRITES)
def test_a_full_disk_keeps_the_earlier_file(tmp_path, name):
    (target := tmp_path / name).write_text("earlier")
    done = subprocess.run(
        [*COMMAND, *WRITES[name], target],
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40)),
    )
    assert (done.returncode, target.read_text(), os.listdir(tmp_path)) == (2, "earlier", [name])
    assert "File too large" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_signal_during_a_write_keeps_the_earlier_file(tmp_path, stop, status):
    script = f"""
import os, signal
from exactflow import cli
from exactflow.formats import certificate
signal.signal(signal.SIGINT, signal.default_int_handler)
def stopped(*_):
    yield " " * 100_000
    os.kill(os.getpid(), {int(stop)})
    yield from " " * 100_000
certificate._graph_proof = stopped
cli.main()
"""
    (target := tmp_path / "out.json").write_text("earlier")
    done = subprocess.run([sys.executable, "-c", script, "solve", PROBLEM, "-o", target], capture_output=True)
    assert (done.returncode, target.read_text()) == (status, "earlier")
    assert b"Traceback" not in done.stderr
    assert len(os.listdir(tmp_path)) == 1 + (stop == signal.SIGKILL)


@pytest.mark.parametrize("arguments", [["solve", PROBLEM], ["solve", PROBLEM, "-o", "-"], ["verify", CERTIFICATE]])
def test_a_closed_pipe_ends_the_command_quietly_and_not_as_a_verdict(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *arguments], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.returncode == 141
    assert b"Error" not in done.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_standard_output_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "solve", PROBLEM, "-o", "-"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.count(b"No space left") == 1


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
@pytest.mark.parametrize(
    "arguments",
    [
        "solve IN -o OUT",
        "solve IN --flows OUT",
        "solve ARCS --nodes IN -o OUT",
        "audit IN ARCS -o OUT",
        "audit ARCS IN -o OUT",
        "convert IN OUT",
        "draw IN -o OUT",
        "measure IN -o OUT",
        "measure ARCS --nodes IN -o OUT",
    ],
)
def test_no_output_replaces_an_input(tmp_path, arguments, link):
    suffix = ".csv" if "--flows" in arguments else ".svg"
    given = output = shutil.copy(PROBLEM, tmp_path / f"in{suffix}")
    if link:
        link(given, output := tmp_path / f"link{suffix}")
    names = {"IN": given, "OUT": output, "ARCS": ROOT / "examples" / "routes.csv"}
    result = run(*(names.get(word, word) for word in arguments.split()))
    assert (result.status, given.read_bytes()) == (2, PROBLEM.read_bytes())
    assert "is an input" in result.err


def test_nor_one_that_arrives_on_standard_input(tmp_path):
    given = shutil.copy(PROBLEM, tmp_path / "in.json")
    with open(given) as file:
        done = subprocess.run([*COMMAND, "solve", "-", "-o", given], stdin=file, capture_output=True)
    assert (done.returncode, given.read_bytes()) == (2, PROBLEM.read_bytes())
