"""Corrugated bulkheads with a hold flooded: UR S18, UR S19 and the CSR, over plain measured data."""
