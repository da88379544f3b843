"""Files that are written beside an assessment's outputs, and leave those alone."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from .files import refuse_overwriting, replacing


def write_together(folder: Path, files: Mapping[str, bytes], inputs: Sequence[Path] = ()) -> list[Path]:
    """Write every file under a scratch name before any is replaced. Returns their paths."""
    paths = [folder / name for name in files]
    refuse_overwriting(paths, inputs)
    with ExitStack() as stack:
        for path, data in zip(paths, files.values(), strict=True):
            stack.enter_context(replacing(path)).write_bytes(data)
    return paths
