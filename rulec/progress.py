"""How long jobs report progress without knowing who is watching."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


class Progress:
    """Reports nothing. The command line passes a subclass that draws bars on standard error."""

    def track(self, items: Iterable[T], stage: str, total: int | None = None) -> Iterable[T]:
        """Yield `items`, showing how far `stage` has come."""
        return items

    def warn(self, message: str) -> None:
        """Tell the user of something that does not stop the job."""
        import warnings

        warnings.warn(message, stacklevel=2)


SILENT = Progress()
