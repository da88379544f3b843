"""The hatch cover check: cover file, run, plots and report."""
