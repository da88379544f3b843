"""Loading conditions from a CSV or xlsx table. Every number in it is read, known to be harmless, or refused."""

from .options import TableOptions
from .reader import ConditionTable, read_conditions

__all__ = ["ConditionTable", "TableOptions", "read_conditions"]
