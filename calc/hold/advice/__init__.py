"""What to reinforce: the measures, their gains, and the choice among them."""
