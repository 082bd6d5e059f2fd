"""The fast path of the DIMACS reader: runs of arc lines that hold nothing but machine integers."""

from typing import Any


def scan_arcs(data: bytes, position: int, width: int, table: Any, filled: int) -> tuple[int, int]:
    """Read arc lines of `width` numbers into `table`, whose columns lie end to end, until another line comes.

    Returns the position of that line and the new number of rows filled. At most 18 digits are read as one number,
    which therefore fits a word; a point may follow them if only zeros follow the point.
    """
    end, rows = len(data), len(table) // width
    while filled < rows:
        at = position
        while at < end and (data[at] == 10 or data[at] == 13):  # line ends
            at += 1
        if at == end or data[at] != 97:  # "a"
            break
        at += 1
        for column in range(width):
            start = at
            while at < end and (data[at] == 32 or data[at] == 9):  # space and tab
                at += 1
            if at == start or at == end:
                return position, filled
            negative = column >= 2 and data[at] == 45  # The first two columns are node ids.
            start = at = at + negative
            value = 0
            while at < end and 48 <= data[at] <= 57 and at - start < 18:
                value = 10 * value + (data[at] - 48)
                at += 1
            if at == start:
                return position, filled
            if column >= 2 and at < end and data[at] == 46:
                at += 1
                while at < end and data[at] == 48:
                    at += 1
            table[column * rows + filled] = -value if negative else value
        while at < end and (data[at] == 32 or data[at] == 9):
            at += 1
        if at < end and data[at] != 10 and data[at] != 13:
            break
        position = at
        filled += 1
    return position, filled
