"""Hatch covers and coamings: UR S21A and UR S21."""
