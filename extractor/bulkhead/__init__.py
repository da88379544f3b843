"""Corrugated bulkheads, found and measured by geometry."""
