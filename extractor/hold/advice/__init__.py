"""Reinforcement drawn on the webs of a model, and measured there."""
