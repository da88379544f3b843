"""The ship file, the loading conditions, measured-hold files and stored results."""
