"""Flooded-hold and hatch cover checks from a ship's FE or CAD model."""
