"""The report and the workbook of a flooded hold."""
