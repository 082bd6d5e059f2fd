"""`exactflow convert`."""

import click

from exactflow import verifier
from exactflow.cli.common import maximize_option, refuse_overwriting
from exactflow.cli.progress import ProgressLine
from exactflow.errors import InputError
from exactflow.formats.files import display_name, naming, printable, read_bytes, suffix_of, unpack, write_text
from exactflow.formats.problems import parse_problem, read, write
from exactflow.formats.vipr import vipr_text


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@maximize_option
def command(source: str, target: str, maximize: bool) -> int:
    """Write a problem or a certificate in another format, exactly or not at all.

    The extension of OUT chooses the format: .json, .min, .max, .asn or .lp, with .gz after it to compress. As OUT, -
    prints JSON. IN may also be a certificate, whose problem is then written. For .vipr it must be one: it is
    verified, and written with its proof.
    """
    refuse_overwriting(target, [source])
    try:
        with ProgressLine(f"converting {display_name(source)}"):
            if suffix_of(target) == ".vipr":
                _write_vipr(source, target, maximize)
            else:
                write(read(source, maximize=maximize), target)
    except verifier.Invalid as cause:
        click.echo(f"{display_name(source)}: INVALID: {printable(str(cause))}; nothing was written", err=True)
        return 1
    return 0


def _write_vipr(source: str, target: str, maximize: bool) -> None:
    data = read_bytes(source)
    with naming(source):
        if b"exactflow-certificate" not in unpack(data):
            raise InputError("VIPR holds a proof, and this is no certificate; make one with exactflow solve -o CERT")
    _, proof = verifier.check_certificate(data)
    write_text(target, vipr_text(parse_problem(data, source, maximize=maximize), proof))
