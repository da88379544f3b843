"""One module per file format, each giving the neutral model."""
