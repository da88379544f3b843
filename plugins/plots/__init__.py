"""The pictures of a flooded-hold assessment."""

from .picture import Picture
from .pictures import draw

__all__ = ["Picture", "draw"]
