from tests.corpus import ROOT
from tests.public import interface


def test_the_public_interface_is_the_one_on_record():
    """Nothing on record may go or change. After an addition, run: python -m tests.public > tests/public.txt"""
    assert interface().splitlines() == (ROOT / "tests" / "public.txt").read_text().splitlines()
