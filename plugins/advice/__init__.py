"""What to reinforce, and what changed between two results."""
