"""The bulkheads in the report and in the workbook."""
