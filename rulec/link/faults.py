"""Saying where an unforeseen exception in linking came from, so that a sound table is not blamed for it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rulec.errors import WHILE_LINKING, RulecError, StorageError
from rulec.table.file import KIND, Table

_LOOPS = ("rulec.link.plain.", "rulec.link.compiled.")
# These follow the numbers that a table stores. A right checksum does not prove that those make sense.
_READERS = ("rulec.table.", "rulec.files.strings", "rulec.ranking.weights", "rulec.link.vocabulary", *_LOOPS)


@contextmanager
def explained(table: Table) -> Iterator[None]:
    try:
        yield
    except (RulecError, OSError):
        raise
    except Exception as error:
        if isinstance(error, LookupError | OverflowError | ValueError) and _origin(error).startswith(_READERS):
            remedy = f"Make a new one with `{KIND.command}`, and report a bug if that fails in the same way"
            raise StorageError(f"a record of the table is corrupt ({error})", remedy, table.path) from error
        error.add_note(WHILE_LINKING)
        raise


def _origin(error: Exception) -> str:
    """The innermost module on the way to the error, apart from the standard library."""
    from traceback import walk_tb

    modules = [frame.f_globals.get("__name__", "") for frame, _ in walk_tb(error.__traceback__)]
    return next((name for name in reversed(modules) if name.partition(".")[0] not in sys.stdlib_module_names), "")
