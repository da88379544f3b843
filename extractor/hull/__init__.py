"""The ship as a whole, for holds and bulkheads: units, axes, scantlings, depth and spaces."""

from ...aliases import released_names

__getattr__ = released_names(__name__)
