"""What differs between two measurements of a hold."""
