"""CAD models: OCX, STEP and IGES, and the geometry that they share."""

from ....aliases import released_names

__getattr__ = released_names(__name__)
