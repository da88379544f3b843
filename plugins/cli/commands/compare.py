"""holdcheck compare."""

from pathlib import Path
from typing import Annotated

import typer


def compare(
    a: Annotated[Path, typer.Argument(metavar="A", help="A result.json, or its folder.", readable=False)],
    b: Annotated[Path, typer.Argument(metavar="B", help="The result to set against it.", readable=False)],
    as_json: Annotated[bool, typer.Option("--json", help="Print the comparison as JSON.")] = False,
) -> None:
    """Show what changed between two results, and what each member end that differs does to W."""
    import json

    from ...jobs import compare as comparison
    from ..summaries.comparison import print_comparison

    found = comparison.compare(a, b)
    if as_json:
        # In ASCII, so that no code page of a pipe can spoil it.
        typer.echo(json.dumps(found.to_dict(), indent=1))
    else:
        print_comparison(found)
