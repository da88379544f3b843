"""STEP and IGES surface models, read through OpenCASCADE."""
