"""Fuzz each parser in turn: python -m tools.fuzz [TARGET...]. The exit status is 1 if there is a find."""

import logging
import re
import shutil
import subprocess
import sys
import time
from hashlib import sha1
from importlib.util import find_spec
from pathlib import Path

import click

from tests.corpus import ROOT
from tools.fuzz.seeds import LONGEST, SEEDS
from tools.fuzz.targets import TARGETS
from tools.fuzz.words import ODD, WORDS


def prepare(name: str, folder: Path) -> None:
    """Write the seeds and the dictionary. Inputs from earlier runs stay, and their finds are tried again."""
    (inputs := folder / "inputs").mkdir(parents=True, exist_ok=True)
    earlier = [path.read_bytes() for path in finds(folder) if not path.name.startswith("fatal-")]
    shutil.rmtree(folder / "finds", ignore_errors=True)
    (folder / "finds").mkdir()
    for data in (*SEEDS[name](), *earlier):
        if len(data) <= LONGEST:
            (inputs / sha1(data).hexdigest()).write_bytes(data)
    escaped = ("".join(f"\\x{byte:02x}" for byte in word) for word in (*WORDS[name], *ODD))
    (folder / "dictionary").write_text("".join(f'"{word}"\n' for word in escaped))


def finds(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("finds/*") if path.suffix != ".txt")


def fuzz(name: str, folder: Path, seconds: int) -> int:
    """Run one target, starting it again whenever an input kills it, and return the number of executions."""
    end, executions, log = time.monotonic() + seconds, 0, folder / "log"
    while (left := round(end - time.monotonic())) > 0:
        command = [sys.executable, "-m", "tools.fuzz.worker", name, f"{folder}/finds", f"{folder}/inputs"]
        command += [f"-dict={folder}/dictionary", f"-artifact_prefix={folder}/finds/fatal-", f"-max_len={LONGEST}"]
        command += [f"-max_total_time={left}", "-timeout=60", "-report_slow_units=60", "-rss_limit_mb=4096"]
        with open(log, "wb") as output:
            subprocess.run([*command, "-print_final_stats=1"], cwd=ROOT, stdout=output, stderr=output, check=False)
        text = log.read_text(errors="replace")
        if not (counts := re.findall(r"(?m)^(?:#|stat::number_of_executed_units: )([0-9]+)", text)):
            raise click.ClickException(f"the fuzzer did not start; see {log}")
        executions += int(counts[-1])
    return executions


@click.command(help=__doc__)
@click.argument("names", metavar="[TARGET]...", nargs=-1, type=click.Choice(list(TARGETS)))
@click.option("--seconds", default=300, type=click.IntRange(1), show_default=True, help="The time for each target.")
@click.option("--out", default=ROOT / "build" / "fuzz", type=Path, help="The folder for inputs, logs and finds.")
def main(names: tuple[str, ...], seconds: int, out: Path) -> None:
    if find_spec("atheris") is None:
        raise click.UsageError("fuzzing needs an extra: pip install -e '.[dev,fuzz]'")
    logging.disable()
    failed = False
    for name in names or TARGETS:
        prepare(name, folder := out.resolve() / name)
        executions, found = fuzz(name, folder, seconds), finds(folder)
        click.echo("\n  ".join([f"{name}: {executions:,} executions, {len(found)} finds", *map(str, found)]))
        failed = failed or bool(found)
    sys.exit(failed)


if __name__ == "__main__":
    main()
