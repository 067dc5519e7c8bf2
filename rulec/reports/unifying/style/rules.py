"""What a style file is read into."""

from __future__ import annotations

import re
from typing import NamedTuple

MAX_SPELLING = 100  # characters
HAS_LETTER = re.compile(r"[^\W_]").search


class StyleRule(NamedTuple):
    """One line of a style file, or one plain rule of a prh.yml."""

    spelling: str  # the preferred one, or the word to leave
    file: str
    line: int
    wrong: tuple[str, ...] = ()
    leave: bool = False
    hint: str = ""  # another spelling or the reading, which tells homophones apart
    role: str = ""  # grammar, prefix or suffix
    from_prh: bool = False  # prh lets rules overlap

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"
