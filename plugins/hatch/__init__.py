"""Loads, solution and checks of a cover."""

from ...aliases import released_names

__getattr__ = released_names(__name__)
