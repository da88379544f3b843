"""The holds of a hull: their ends, the members that count, and their volume."""
