"""Correspondence analysis with constraints. The names in __all__ are public; every subpackage is internal."""

from cadesk.api import Results, analyse
from cadesk.base.messages import InputError
from cadesk.version import __version__

__all__ = ["InputError", "Results", "__version__", "analyse"]
