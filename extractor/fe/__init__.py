"""From the neutral model to what the solver takes."""
