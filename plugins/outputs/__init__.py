"""The files that each job writes, replaced whole or not at all."""

from ...aliases import released_names

__getattr__ = released_names(__name__)
