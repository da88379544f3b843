"""The worksheets of calculation.xlsx."""
