"""One short script for each job: read, measure, evaluate."""
