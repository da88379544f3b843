"""The pictures of a hatch cover."""
