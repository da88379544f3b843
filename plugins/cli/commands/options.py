"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_OUT = Path("holdcheck-out")
ModelPath = Annotated[Path, typer.Argument(metavar="MODEL", help="FE or CAD model file.", readable=False)]
ShipPath = Annotated[
    Path | None, typer.Option("--ship", metavar="FILE", help="Ship file (TOML).", readable=False)
]
OutFolder = Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder to write to.", readable=False)]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help="Of the files that are not Unicode: gbk, shift-jis, cp949, cp1251, ...",
    ),
]
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Write result.json alone.")]
Direct = Annotated[
    bool, typer.Option("--direct", help="Also solve each hold, to show which panel yields first.")
]
