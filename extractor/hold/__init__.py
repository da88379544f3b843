"""The holds of a hull: the members that count, their cuts, and the volume."""
