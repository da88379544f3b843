"""Allowable loading of a flooded bulk carrier hold, and hatch cover checks, from the FE model.

Each name is imported when first used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import aliases as _aliases
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .calc.messages import HoldcheckError, Notice
    from .extractor.model import Model
    from .extractor.readers import read_model
    from .plugins.jobs.assess import assess
    from .plugins.jobs.compare import Comparison, compare
    from .plugins.jobs.export import export
    from .plugins.jobs.hatch import CoverResult, check_cover, write_load_deck
    from .plugins.jobs.inspect import inspect
    from .plugins.jobs.reinforce import reinforce
    from .plugins.results.hold import Assessment
    from .plugins.results.hold_advice import Advice

_aliases.install()

_HOMES = {
    "Advice": ".plugins.results.hold_advice",
    "Assessment": ".plugins.results.hold",
    "Comparison": ".plugins.jobs.compare",
    "CoverResult": ".plugins.jobs.hatch",
    "HoldcheckError": ".calc.messages",
    "Model": ".extractor.model",
    "Notice": ".calc.messages",
    "assess": ".plugins.jobs.assess",
    "check_cover": ".plugins.jobs.hatch",
    "compare": ".plugins.jobs.compare",
    "export": ".plugins.jobs.export",
    "inspect": ".plugins.jobs.inspect",
    "read_model": ".extractor.readers",
    "reinforce": ".plugins.jobs.reinforce",
    "write_load_deck": ".plugins.jobs.hatch",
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
