"""OCX (.3docx), schema 2.8 to 3.2."""

from .reader import read

__all__ = ["read"]
