"""The hot loops. Each is an ordinary Python module, with C types for Cython in the .pxd file beside it.

Import them from this package, which gives the compiled form if it was built from the present source and
EXACTFLOW_PURE is not set. Compiled kernels do not check indices: callers pass only data from a checked problem.
"""

import os
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from exactflow.kernels.naming import compiled_name

__all__ = ["COMPILED", "PURE_REQUESTED", "columns", "graph", "pseudoflow", "scaling", "scanning", "simplex", "trees"]

PURE_REQUESTED = os.environ.get("EXACTFLOW_PURE", "0") not in ("", "0")


def _load(kernel: str) -> ModuleType:
    if not PURE_REQUESTED:
        with suppress(ImportError):
            return import_module(f"{__name__}.{compiled_name(kernel)}")
    return import_module(f"{__name__}.{kernel}")


_MODULES = [_load(kernel) for kernel in __all__ if kernel.islower()]
COMPILED = not any(str(module.__file__).endswith(".py") for module in _MODULES)

if TYPE_CHECKING:
    from exactflow.kernels import columns, graph, pseudoflow, scaling, scanning, simplex, trees
else:
    columns, graph, pseudoflow, scaling, scanning, simplex, trees = _MODULES
