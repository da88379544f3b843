"""Which reader takes a file: by its content first, then by its suffix."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from ...calc.messages import HoldcheckError
from ..model import Model
from .source import HEAD_BYTES, Source

ENTRY_POINT_GROUP = "holdcheck.readers"
# meshio's module for each suffix. These are chosen by suffix alone.
MESHIO_FORMATS = {".xdmf": "xdmf", ".xmf": "xdmf", ".med": "med", ".rmed": "med"}
MESHIO_FORMATS |= {".mesh": "medit", ".meshb": "medit", ".vol": "netgen", ".exo": "exodus"}
MESHIO_FORMATS |= {".ply": "ply", ".stl": "stl", ".obj": "obj", ".off": "off"}


@dataclass(frozen=True)
class Reader:
    """A file format. `signature` is a regular expression, searched for in the start of the file."""

    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Source], Model]
    signature: bytes | None = None

    def recognises(self, head: bytes) -> bool:
        """Whether a file that starts like this is in the format."""
        return self.signature is not None and re.search(self.signature, head) is not None


def _built_in(name: str, module: str, suffixes: str, signature: bytes | None = None) -> Reader:
    def read(source: Source) -> Model:
        return import_module(module, __package__).read(source)

    return Reader(name, tuple(suffixes.split()), read, signature)


# The formats with the surest signatures come first.
BUILT_IN = (
    _built_in("OCX", ".cad.ocx", ".3docx .ocx", rb"(?s)\A\s*<(?:.*?<)??(?:[\w.-]{1,40}:)?ocxXML\b"),
    _built_in("STEP", ".cad.step_iges.reader", ".step .stp", rb"\A\s*ISO-10303-21\s*;"),
    _built_in("IGES", ".cad.step_iges.reader", ".iges .igs", rb"\A[^\n]{72}S[ 0]{6}1\s"),
    _built_in("gmsh", ".msh.reader", ".msh", rb"(?m)^\$MeshFormat\s"),
    _built_in(
        "Nastran OP2",
        ".nastran.op2",
        ".op2",
        rb"(?s)\A(?:\x04\0\0\0|\x08\0\0\0|\0\0\0[\x04\x08]).{0,200}?"
        rb"(?:NASTRAN FORT|NAST +RAN|PVT0|GEOM|CSTM|GPL|CASECC)",
    ),
    _built_in("VTU", ".via_meshio", ".vtu", rb"<VTKFile\s[^>]{0,400}UnstructuredGrid"),
    _built_in("VTK", ".via_meshio", ".vtk", rb"\A# vtk DataFile"),
    _built_in(
        "Sesam", ".sesam.reader", ".fem .sif", rb"(?m)^(?:IDENT|GNODE|GCOORD|GELMNT1) +\d\.\d+E[-+]\d\d "
    ),
    _built_in(
        "Abaqus",
        ".abaqus.reader",
        ".inp",
        rb"(?im)^[ \t]{0,80}\*(?:HEADING|NODE|ELEMENT|PART|INCLUDE)[ \t]{0,80}(?:,|\r?$)",
    ),
    _built_in(
        "Nastran",
        ".nastran.reader",
        ".bdf .dat .nas .blk .bulk .fem .nastran",
        rb"(?im)^[ \t]{0,80}(?:BEGIN[ \t]+BULK|CEND\s|(?:GRID|CQUAD4|CTRIA3|PSHELL|MAT1)\*?[ \t,]+\d)",
    ),
    _built_in("meshio", ".via_meshio", " ".join(MESHIO_FORMATS)),
)


def choose(source: Source) -> Reader:
    """The reader for a file. Other packages' readers get what no built-in one claims by both tests."""
    head = source.head()
    if not head.strip() and len(source.data) <= HEAD_BYTES:
        raise HoldcheckError(f"{source.path}: the file is empty. Export the model again.")
    for reader in BUILT_IN:
        if source.suffix in reader.suffixes and reader.recognises(head):
            return reader
    installed, broken = _installed()
    readers = (*installed, *BUILT_IN)
    by_content = [reader for reader in readers if reader.recognises(head)]
    by_suffix = [reader for reader in readers if source.suffix in reader.suffixes]
    sure = [
        reader for reader in by_suffix if reader in by_content or reader in installed and not reader.signature
    ]
    for reader in (*sure, *by_content, *by_suffix):
        return reader
    known = "; ".join(f"{reader.name} ({' '.join(reader.suffixes)})" for reader in readers)
    raise HoldcheckError(
        f"{source.path}: not a model in a known format. Export it as one of: {known}." + "".join(broken)
    )


def _installed() -> tuple[list[Reader], list[str]]:
    """Other packages' readers, and a sentence on each that fails to load: it must not stop the rest."""
    from importlib.metadata import entry_points

    readers, broken = [], []
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            reader = entry.load()
            if not isinstance(reader, Reader):
                raise TypeError("it is no holdcheck.extractor.readers.Reader")
            readers.append(reader)
        except Exception as error:
            broken.append(f" The installed reader '{entry.name}' could not be loaded: {error}.")
    return readers, broken
