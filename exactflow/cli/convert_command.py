"""`exactflow convert`."""

import click

from exactflow.cli.common import maximize_option, refuse_overwriting
from exactflow.cli.progress import ProgressLine
from exactflow.formats.files import display_name
from exactflow.formats.problems import read, write


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@maximize_option
def command(source: str, target: str, maximize: bool) -> None:
    """Write a problem in another format, exactly or not at all.

    The extension of OUT chooses the format: .json, .min, .max or .asn, with .gz after it to compress. As OUT, -
    prints JSON. IN may also be a certificate, whose problem is then written.
    """
    refuse_overwriting(target, [source])
    with ProgressLine(f"converting {display_name(source)}"):
        write(read(source, maximize=maximize), target)
