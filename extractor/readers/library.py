"""Calling another library's reader, which may print, exit or raise anything."""

import io
import itertools
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import IO, Any

from ...calc.messages import HoldcheckError
from .source import Source, label

_READS_PAST_THE_END = 100  # a sound reader asks once or twice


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


@contextmanager
def ending_file(path: Path, binary: bool) -> Iterator[IO[Any]]:
    """An open file that raises when it is asked for line after line at its end."""
    with path.open("rb") if binary else path.open(encoding="utf-8-sig", errors="replace") as file:
        read_line, past_the_end = file.readline, itertools.count()

        def readline(size: int = -1, /) -> Any:
            line = read_line(size)
            if not line and next(past_the_end) > _READS_PAST_THE_END:
                raise EOFError("the file is cut short")
            return line

        vars(file)["readline"] = readline
        yield file
