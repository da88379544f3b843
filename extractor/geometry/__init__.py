"""Rays, sections and line work on arrays of shells."""
