"""Parametric models whose true dimensions are known, and the sample hold."""
