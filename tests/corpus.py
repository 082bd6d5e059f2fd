"""The shared corpus, read where it lies: beside the checkout, or at EXACTFLOW_CORPUS."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CORPUS = Path(os.environ.get("EXACTFLOW_CORPUS", ROOT.parent / "shared" / "corpus"))


def rows(*folders, where=lambda row: True):
    """Test parameters for the manifests' rows, each with its file's `path`."""
    if not CORPUS.is_dir():
        return [pytest.param(None, marks=pytest.mark.skip(reason=f"there is no test corpus at {CORPUS}"))]
    found = []
    for folder in folders:
        with open(CORPUS / f"{folder}.tsv", newline="") as manifest:
            for row in csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE):
                row["path"] = CORPUS / folder / row["file"]
                if where(row):
                    found.append(pytest.param(row, id=row["file"]))
    return found
