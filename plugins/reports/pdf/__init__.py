"""Setting a document as a PDF."""
