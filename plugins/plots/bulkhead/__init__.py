"""The sheet of a corrugated bulkhead."""
