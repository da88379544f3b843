"""The rules: numbers in, numbers out. No mesh, file or plot."""
