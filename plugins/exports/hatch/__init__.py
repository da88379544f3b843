"""A cover's load cases, for the FE tools."""
