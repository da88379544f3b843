"""Sesam input interface files (T*.FEM)."""
