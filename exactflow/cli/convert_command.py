"""`exactflow convert`."""

from typing import Any

import click

from exactflow import verifier
from exactflow.cli.common import reading_options, refuse_overwriting
from exactflow.cli.progress import ProgressLine
from exactflow.errors import InputError
from exactflow.formats.files import display_name, naming, printable, read_bytes, suffix_of, unpack, write_text
from exactflow.formats.problems import parse_problem, read, write
from exactflow.formats.vipr import vipr_text


@click.command("convert")
@click.argument("given", metavar="IN")
@click.argument("target", metavar="OUT")
@reading_options
def command(given: str, target: str, **reading: Any) -> int:
    """Write a problem or a certificate in another format, exactly or not at all.

    The extension of OUT chooses the format: .json, .min, .max, .asn, .csv, .tsv, .xlsx or .lp, with .gz after it to
    compress. As OUT, - prints JSON. IN may also be a certificate, whose problem is then written. For .vipr it must be
    one: it is verified, and written with its proof.
    """
    refuse_overwriting(target, [given, reading["nodes"]])
    try:
        with ProgressLine(f"converting {display_name(given)}"):
            if suffix_of(target) == ".vipr":
                _write_vipr(given, target, reading)
            else:
                write(read(given, **reading), target)
    except verifier.Invalid as cause:
        click.echo(f"{display_name(given)}: INVALID: {printable(str(cause))}; nothing was written", err=True)
        return 1
    return 0


def _write_vipr(source: str, target: str, reading: dict[str, Any]) -> None:
    if reading["slack"] or reading["normalize"] or reading["floats"] != "decimal":
        raise InputError("a proof is for the problem as it was solved; give --slack, --normalize and --floats to solve")
    data = read_bytes(source)
    with naming(source):
        if b"exactflow-certificate" not in unpack(data):
            raise InputError("VIPR holds a proof, and this is no certificate; make one with exactflow solve -o CERT")
    _, proof = verifier.check_certificate(data)
    write_text(target, vipr_text(parse_problem(data, source, **reading), proof))
