"""Saving what a stress run found."""

import json
import os
from contextlib import suppress
from itertools import count

from exactflow.auditing.stress import Trial
from exactflow.errors import InputError
from exactflow.formats.dimacs_writer import DIMACS_KIND
from exactflow.formats.files import display_name, replacing, write_text
from exactflow.wording import quote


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
