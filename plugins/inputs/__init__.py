"""The files that users type and edit."""
