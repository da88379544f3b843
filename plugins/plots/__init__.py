"""Plots of a hold assessment."""
