"""The double bottom of a flooded hold: UR S20 and UR S22."""
