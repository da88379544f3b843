"""Allowable loading of a flooded bulk carrier hold, and hatch cover checks, from the FE model.

Each name is imported when first used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .calc.messages import HoldcheckError, Notice
    from .extractor.model import Model
    from .extractor.readers import read_model
    from .plugins.advice.comparison import Comparison, compare
    from .plugins.advice.reinforcement import Advice, reinforce
    from .plugins.api import assess
    from .plugins.assessment import Assessment
    from .plugins.exports.writing import export
    from .plugins.hatch import CoverResult, check_cover, write_load_deck
    from .plugins.inspection import inspect

_HOMES = {
    "Advice": ".plugins.advice.reinforcement",
    "Assessment": ".plugins.assessment",
    "Comparison": ".plugins.advice.comparison",
    "CoverResult": ".plugins.hatch",
    "HoldcheckError": ".calc.messages",
    "Model": ".extractor.model",
    "Notice": ".calc.messages",
    "assess": ".plugins.api",
    "check_cover": ".plugins.hatch",
    "compare": ".plugins.advice.comparison",
    "export": ".plugins.exports.writing",
    "inspect": ".plugins.inspection",
    "read_model": ".extractor.readers",
    "reinforce": ".plugins.advice.reinforcement",
    "write_load_deck": ".plugins.hatch",
}
__all__ = [
    "Advice",
    "Assessment",
    "Comparison",
    "CoverResult",
    "HoldcheckError",
    "Model",
    "Notice",
    "__version__",
    "assess",
    "check_cover",
    "compare",
    "export",
    "inspect",
    "read_model",
    "reinforce",
    "write_load_deck",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
