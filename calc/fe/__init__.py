"""The linear static solver, over plain arrays."""
