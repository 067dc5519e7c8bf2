"""Lines that know which document they belong to, so that the linker can learn from the rest of it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any


class WholeText:
    """A document's lines, and what each linker has found in them."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = lines
        self.evidence: dict[Hashable, Any] = {}

    def __getstate__(self) -> dict[str, object]:
        """A line that goes to another process takes the evidence along, but not all the other lines."""
        return {"lines": (), "evidence": self.evidence}


class DocumentLine(str):
    whole: WholeText | None = None
    chapter = ""  # the title of the chapter that starts at this line, if one does
    starts_file = False  # It tells apart files of plain text, whose lines have no `whole`.


def as_one_document(lines: Sequence[str]) -> list[str]:
    """Copies of the lines. The document holds the originals, so that no cycle keeps it alive."""
    whole, copies = WholeText(lines), list[str]()
    for line in lines:
        copy = type(line)(line) if isinstance(line, DocumentLine) else DocumentLine(line)
        vars(copy).update(getattr(line, "__dict__", ()), whole=whole)
        copies.append(copy)
    return copies
