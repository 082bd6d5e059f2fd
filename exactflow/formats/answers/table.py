"""A table of flows, with commas, semicolons or tabs between its cells."""

import csv
import io
from typing import NamedTuple

from exactflow.errors import InputError
from exactflow.formats.answers.answer import Answer
from exactflow.formats.answers.laying import lay_named
from exactflow.formats.answers.target import Names, Target, cut_short

_TITLES = (  # in order of preference
    ("from", "tail", "source", "origin", "src", "start", "row", "u", "i"),
    ("to", "head", "target", "destination", "dest", "dst", "end", "sink", "column", "col", "v", "j"),
    ("flow", "amount", "quantity", "qty", "shipped", "units", "value", "x"),
)


class Header(NamedTuple):
    delimiter: str
    places: list[int]  # of the tail, the head and the flow


def find_header(text: str) -> Header | None:
    line = text.partition("\n")[0].lower()
    for delimiter in ",;\t":
        titles = [
            title.strip().removesuffix("node").strip(" _") for title in next(csv.reader([line], delimiter=delimiter))
        ]
        places = [next((titles.index(title) for title in usual if title in titles), -1) for usual in _TITLES]
        if -1 not in places:
            return Header(delimiter, places)
    return None


def read_table(target: Target, text: str, header: Header) -> Answer:
    reader = csv.reader(io.StringIO(text), delimiter=header.delimiter, strict=True)
    try:
        rows = [(reader.line_num, row) for row in reader if "".join(row).strip()][1:]
    except csv.Error as cause:
        raise InputError(f"line {reader.line_num}: the table is damaged or cut short: {cause}") from None
    for number, row in rows:
        if len(row) <= max(header.places):
            fault = f"line {number}: the row has only {len(row)} of the header's cells"
            raise cut_short(fault) if number == rows[-1][0] else InputError(fault)
    tails, heads, texts = ([row[place] for _, row in rows] for place in header.places)
    amounts = target.printed(texts, lambda k: f"line {rows[k][0]}: the flow")
    namings = [(_spellings(first, tails), _spellings(second, heads)) for first, second in target.namings()]
    return lay_named(target, tails, heads, amounts, namings).into(Answer("table of flows"))


def _spellings(names: Names, cells: list[str]) -> Names:
    """A cell may be padded, or start with the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return {
        cell: names[name]
        for cell in set(cells)
        for name in (cell.removeprefix("'"), cell.strip(), cell)
        if name in names
    }
