"""Running the command in process."""

import contextlib
import io
from types import SimpleNamespace
from unittest import mock

import pytest

from exactflow.cli import main


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("signal.signal"),
        mock.patch("sys.unraisablehook"),
        mock.patch("sys.argv", ["exactflow", *map(str, arguments)]),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as stop,
    ):
        main()
    return SimpleNamespace(status=stop.value.code, out=out.getvalue(), err=err.getvalue())
