import os
import shutil
import subprocess
import sys

import pytest

from exactflow import kernels
from tests.corpus import ROOT

needs_compiled = pytest.mark.skipif(not kernels.COMPILED, reason="the kernels are not compiled, or not in use")


def python(script, folder=ROOT, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, check=True).stdout


@needs_compiled
def test_a_stale_compiled_module_is_ignored(tmp_path):
    shutil.copytree(ROOT / "exactflow", tmp_path / "exactflow")
    script = "from exactflow import kernels; print(kernels.COMPILED, hasattr(kernels.simplex, 'EDITED'))"
    assert python(script, tmp_path).split() == [b"True", b"False"]
    with open(tmp_path / "exactflow" / "kernels" / "simplex.py", "a") as source:
        source.write("EDITED = True\n")
    assert python(script, tmp_path).split() == [b"False", b"True"]


@needs_compiled
def test_compiled_and_pure_kernels_write_the_same_certificate():
    script = """
import exactflow as xf
from benchmarks.generators import sparse, with_fraction_costs
for instance in (sparse(300), with_fraction_costs(sparse(100))):
    solution = xf.solve(instance.problem())
    print(solution.stats["kernel"], solution.certificate.to_json())
"""
    compiled, pure = python(script, PYTHONHASHSEED="1"), python(script, EXACTFLOW_PURE="1", PYTHONHASHSEED="2")
    assert compiled.startswith(b"compiled")
    assert compiled.replace(b"compiled", b"python") == pure
