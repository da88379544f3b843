"""The calculation as HTML, PDF and workbook."""
