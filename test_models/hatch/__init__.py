"""Parametric hatch covers."""
