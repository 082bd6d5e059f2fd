"""What the subcommands share: options, error reports and the guard on output files."""

import os
from collections.abc import Iterable

import click

from exactflow.errors import InputError
from exactflow.formats.files import display_name

maximize_option = click.option(
    "--maximize", is_flag=True, help='Maximise a DIMACS "p asn" file; the default minimises.'
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, with exact numbers as text.")


def report_failure(error: Exception) -> int:
    """Print an error without a traceback, and return its exit status."""
    if isinstance(error, InputError | OSError):
        click.echo(f"error: {error}", err=True)
        return 2
    if isinstance(error, MemoryError):
        click.echo("error: there is not enough memory for this problem", err=True)
        return 2
    click.echo(f"internal error: {type(error).__name__}: {error}\nPlease report it, with the input.", err=True)
    return 3


def refuse_overwriting(output: str | None, inputs: Iterable[str]) -> None:
    if output is not None and os.path.exists(output):
        for path in inputs:
            if os.path.exists(path) and os.path.samefile(path, output):
                raise InputError(f"{display_name(output)} is an input and would be overwritten; choose another name")
