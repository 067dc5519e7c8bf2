"""Writing to standard output as its reader needs: a terminal, another program or a spreadsheet."""

import codecs
import os
import sys
from collections.abc import Iterable

from rulec.files.cells import visible
from rulec.files.standard_output import output_file


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    return bool(os.environ.get("FORCE_COLOR")) or (sys.stdout.isatty() and os.environ.get("TERM") != "dumb")


def harmless(text: str) -> str:
    """The user's text, to print. A terminal gets pictures for its control characters, and a file gets it unchanged."""
    return "\n".join(map(visible, text.split("\n"))) if sys.stdout.isatty() else text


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
    output = output_file()
    return output is not None and output.st_size == 0
