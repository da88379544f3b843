"""The pictures of a flooded hold."""
