"""The rule applied to a measured cover: one module for each group of its requirements."""
