"""The command line. Commands import what they need when they run, so that help comes at once."""

import gc
import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from logging.handlers import BufferingHandler
from typing import Annotated

import typer

from ...calc.messages import HoldcheckError
from ...version import VERSION
from .commands.assess import assess
from .commands.compare import compare
from .commands.export import export
from .commands.hatch import hatch
from .commands.models import extract, init, inspect
from .commands.reinforce import reinforce
from .commands.sample import sample
from .commands.view import view

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    assess,
    hatch,
    inspect,
    init,
    extract,
    reinforce,
    compare,
    export,
    view,
    sample,
):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"holdcheck {VERSION}")
        raise typer.Exit


@app.callback()
def holdcheck(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Flooded-hold loading (IACS UR S20, S22) and hatch covers (UR S21A, S21) from an FE or CAD model.

    Exit status: 0 done; 1 done, and a planned load or a check fails; 2 refused.
    """
    # `inspect` may print JSON, to which nothing can be added.
    context.with_resource(_telling_of_files(stderr=context.invoked_subcommand == "inspect"))


@contextmanager
def _telling_of_files(stderr: bool) -> Iterator[None]:
    """Say last of all which files were moved aside, so that it is not lost above the summary."""
    log, kept = logging.getLogger("holdcheck.files"), BufferingHandler(sys.maxsize)
    log.setLevel(logging.INFO)
    log.addHandler(kept)
    try:
        yield
    finally:
        log.removeHandler(kept)
        for record in kept.buffer:
            from .terminal import console, literal

            console(stderr).print(literal(record.getMessage(), "yellow"), soft_wrap=True)


def main() -> None:
    """Run a command. Every failure is one message and status 2, since 1 means that the ship fails."""
    _set_blas_threads(sys.argv[1:])
    gc.set_threshold(50_000)  # imports make many objects, and hardly any garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="holdcheck")
    except Exception as error:
        if os.environ.get("HOLDCHECK_DEBUG"):
            raise
        from .terminal import console, literal

        console(stderr=True).print(literal(f"holdcheck: {_explain(error)}"), soft_wrap=True)
        sys.exit(2)


def _set_blas_threads(arguments: list[str]) -> None:
    """Only a factorisation has work for them. Idle ones spin on the other cores, unless they may soon sleep."""
    from ...calc.threads import cores

    solves = "hatch" in arguments[:1] or "--direct" in arguments
    os.environ.setdefault("OPENBLAS_NUM_THREADS", str(cores() if solves else 1))
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")  # 2²⁰ cycles, a third of a millisecond


def _explain(error: Exception) -> str:
    if isinstance(error, HoldcheckError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory. Allow about 1 GB for each million shells, or cut the model down to one hold."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: cannot be used ({error.strerror}). Check the name and its permissions."
    return (
        f"stopped by a fault in the program ({type(error).__name__}: {error}). No result was made. "
        "Please report it; set HOLDCHECK_DEBUG=1 to see where it happened."
    )
