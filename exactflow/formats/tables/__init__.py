"""Tables: CSV, TSV and xlsx, as lists of arcs and as cost matrices."""

SUFFIXES = (".csv", ".tsv", ".xlsx")
