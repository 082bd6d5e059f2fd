"""The shipped certificates, and the Python examples in the README and the docs."""

import doctest
import shutil

import pytest

import exactflow as xf
from tests.corpus import ROOT

CERTIFICATES = sorted((ROOT / "certificates").glob("*.cert.json"))
PAGES = [page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))) if ">>>" in page.read_text()]


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: path.name)
def test_shipped_certificates_prove_their_problems(path):
    (problem,) = set(path.parent.glob(path.name.replace(".cert.json", ".*"))) - {path}
    verdict, solution = xf.verify(path, problem), xf.solve(xf.read(problem))
    assert verdict.note is None
    assert verdict, verdict.reason
    assert (verdict.status, verdict.objective) == (solution.status, solution.objective)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_documented_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "certificates", tmp_path / "certificates")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(page.read_text().replace("```", "\n"), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0
