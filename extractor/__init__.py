"""From files to one neutral shell model, to recognised structure, to measured holds."""
