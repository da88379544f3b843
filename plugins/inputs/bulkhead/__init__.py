"""What users type of their bulkheads: gaugings, and bulkheads measured on drawings."""
