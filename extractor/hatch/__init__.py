"""Recognition and measurement of hatch covers."""
