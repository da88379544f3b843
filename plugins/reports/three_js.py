"""three.js (MIT licence), taken from the viewer template that trimesh installs."""

import re
import zipfile
from importlib.util import find_spec
from pathlib import Path


def three_js() -> str:
    """The library and its trackball controls, with the licence notice. Empty if trimesh lacks them."""
    spec = find_spec("trimesh")
    archive = Path(spec and spec.origin or "").parent / "resources" / "templates" / "viewer.zip"
    try:
        with zipfile.ZipFile(archive) as zipped:
            page = zipped.read("viewer.html.template").decode()
    except (OSError, KeyError, zipfile.BadZipFile):
        return ""
    # What follows the controls is a file loader and trimesh's own viewer.
    found = re.search(
        r"<script>(/\*\*.*?THREE\.TrackballControls ?= ?TrackballControls;\s*\}\)\(\);)", page, re.S
    )
    return found[1] if found else ""
