"""A hold's roles and panel results, for the FE tools."""
