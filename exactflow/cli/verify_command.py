"""`exactflow verify`."""

from typing import Any

import click

from exactflow.checking import verify
from exactflow.cli.common import reading_options, report_failure
from exactflow.cli.progress import ProgressLine
from exactflow.errors import InputError
from exactflow.fields.printing import readable
from exactflow.formats.files import display_name, printable


@click.command("verify")
@click.argument("certificates", nargs=-1, required=True, metavar="CERT...")
@click.option("--problem", metavar="FILE", help="Also check that the certificate is about this problem file.")
@reading_options
def command(certificates: tuple[str, ...], problem: str | None, **reading: Any) -> int:
    """Check certificates with the independent verifier."""
    worst = 0
    for path in certificates:
        name = display_name(path)
        try:
            with ProgressLine(f"checking {name}"):
                verdict = verify(path, problem, **reading)
        except InputError as error:
            worst = max(worst, report_failure(error))
            continue
        if verdict:
            objective = f", objective {readable(verdict.objective)}" if verdict.status == "optimal" else ""
            about = "" if problem is None else f", for the problem in {display_name(problem)}"
            click.echo(f"{name}: valid: {verdict.kind}, {verdict.status}{objective}{about}")
            if field := getattr(verdict.objective, "field", None):
                click.echo(f"  Here {field}.")
            if verdict.note:
                click.echo(f"  Note: {verdict.note}.")
        else:
            click.echo(f"{name}: INVALID: {printable(str(verdict.reason))}")
            worst = max(worst, 1)
    return worst
