"""Recognition and direct calculation of hatch covers."""
