"""Correspondence analysis with constraints. The names in __all__ are public; every subpackage is internal."""

from typing import TYPE_CHECKING

from cadesk.base.messages import InputError
from cadesk.version import __version__

__all__ = ["InputError", "Results", "__version__", "analyse"]

if TYPE_CHECKING:
    from cadesk.api import Results, analyse
else:

    def __getattr__(name: str) -> object:
        """The interface is loaded when first used: the window and the commands start without it."""
        if name not in __all__:
            raise AttributeError(f"module 'cadesk' has no attribute {name!r}")
        from cadesk import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
