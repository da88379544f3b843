"""three.js (MIT licence), in the one-file build that the SageMath project publishes for pages that work offline."""

from importlib import resources


def three_js() -> str:
    """The library and its orbit controls, with the licence notice."""
    return (resources.files("jupyter_threejs_sage") / "static" / "r130" / "three.min.js").read_text("utf-8")
