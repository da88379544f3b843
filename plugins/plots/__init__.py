"""Drafting tools, and the pictures of each subject."""

from ...aliases import released_names

__getattr__ = released_names(__name__)
