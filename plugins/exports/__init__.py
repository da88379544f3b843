"""Models and results, written for the FE tools."""
