"""The ways in and out: jobs, the command line, typed inputs, plots, reports and exports."""
