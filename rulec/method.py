"""The choice that every method offers: as it was published, or with all of rulec's additions."""

from __future__ import annotations

from rulec.errors import InputError

METHODS = ("paper", "full")


def is_full(method: str) -> bool:
    """Whether the method is `full`. Anything but the two names is an error."""
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}", "Use paper or full")
    return method == "full"
