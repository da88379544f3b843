"""Calling another library's reader, which may print, exit or raise anything."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout

from ...calc.messages import HoldcheckError
from .source import Source, label


@contextmanager
def quietly(source: Source, library: str, cure: str) -> Iterator[io.StringIO]:
    """Collect what is printed, and turn any failure into a refusal."""
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), redirect_stderr(printed), warnings.catch_warnings(action="ignore"):
            yield printed
    except (Exception, SystemExit) as error:
        cause = label(f"{type(error).__name__}: {error}".encode(errors="replace"), 160).rstrip(":")
        if isinstance(error, ImportError):
            cure = f"Install it: pip install {error.name}"
        raise HoldcheckError(f"{source.path}: {library} cannot read it ({cause}). {cure}") from error
