"""The cover file and the table of gaugings."""
