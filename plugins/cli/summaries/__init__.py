"""Each job's result in a few lines at the terminal."""
