"""Writing to standard output as its reader needs: a terminal, another program or a spreadsheet."""

import codecs
import os
import stat
import sys
from collections.abc import Iterable

from rulec.files.cells import visible


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    return bool(os.environ.get("FORCE_COLOR")) or (sys.stdout.isatty() and os.environ.get("TERM") != "dumb")


def harmless(line: str) -> str:
    """A line of the user's text. A terminal gets pictures for its control characters, and a file gets it unchanged."""
    return visible(line) if sys.stdout.isatty() else line


def write_output(chunks: Iterable[bytes], *, csv: bool, bom: bool | None = None) -> None:
    """Write each chunk at once, since another program may be waiting for it.

    Excel reads a CSV file as UTF-8 only if it starts with a BOM, but programs in a pipeline take a BOM for text.
    So unless `bom` decides, only CSV that starts a new file gets one.
    """
    start = codecs.BOM_UTF8 if (csv and _starts_a_file() if bom is None else bom) else b""
    for chunk in chunks:
        sys.stdout.buffer.write(start + chunk)
        sys.stdout.buffer.flush()
        start = b""


def _starts_a_file() -> bool:
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0
