"""The pictures of a flooded-hold assessment."""

from .picture import Picture, picture_files
from .pictures import draw
from .survey import draw_survey

__all__ = ["Picture", "draw", "draw_survey", "picture_files"]
