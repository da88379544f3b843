"""The ways in and out: command line, ship file, plots, reports and FE tools."""
