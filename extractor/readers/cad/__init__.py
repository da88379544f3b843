"""STEP and IGES surface models, and the geometry that they share with OCX."""

from .reader import read

__all__ = ["read"]
