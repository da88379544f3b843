"""Recognised roles and panel results, written back for the FE tools."""
