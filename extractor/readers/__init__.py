"""Files in, one neutral model out. Each format's module is imported only when a file needs it."""

from collections.abc import Callable
from pathlib import Path

from ..model import Model
from .registry import Reader, choose
from .source import Source

__all__ = ["Reader", "Source", "read_model"]


def read_model(path: Path, progress: Callable[[str], None] | None = None) -> Model:
    """Read a model file of any known format, gzipped or not. `progress` is told what is being read."""
    source = Source.open(Path(path))
    reader = choose(source)
    if progress:
        progress(f"Reading {source.name} ({reader.name}, {len(source.data) / 1e6:.1f} MB)")
    return reader.read(source)
