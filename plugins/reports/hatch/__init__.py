"""The report of a hatch cover."""
