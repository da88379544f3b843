"""OCX, the class societies' exchange format."""
