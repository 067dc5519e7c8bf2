"""JSON with holes in it, which the compiled loop fills. That is several times quicker than making each `Match`.

A template is cut from the JSON of a real record, so it has the same fields. Its holes are the offsets, the surface, the
entries and their confidences. The rest of an entry is kept for each listing and meaning. The rest of a match is kept
for each `via`, `label` and inflection. A field is `templated` if it is a hole or depends on no more than that.
"""

from __future__ import annotations

import re
from functools import cached_property

from rulec.files.json_text import dumps
from rulec.files.strings import StringMap
from rulec.link.links import Link
from rulec.link.matches import MatchMaker
from rulec.link.preparing import Piece
from rulec.link.records import ENTRY_FIELDS, MATCH_FIELDS

ALL_TEMPLATED = all(field.templated for field in (*MATCH_FIELDS, *ENTRY_FIELDS) if field.in_json)
ENTRY_NAMES = [field.name for field in ENTRY_FIELDS if field.in_json]

# A key cannot be mistaken for text, where each quote has a backslash.
_MATCH_HOLES = re.compile(rb'(?<="start": )\d+|(?<="end": )\d+|(?<="surface": ")|(?<="entries": \[)')
_ENTRY_HOLES = re.compile(r'(?<=confidence": )1\.0')


def entry_template(maker: MatchMaker, listing: int, meaning: int) -> str:
    """With a line break for each hole. Tables store those of the frequent entries."""
    return _ENTRY_HOLES.sub("\n", dumps(maker.entry(listing, meaning).to_dict()).decode())


class Templates:
    def __init__(self, maker: MatchMaker) -> None:
        self._maker = maker

    @cached_property
    def _stored(self) -> StringMap | dict[str, str]:
        maker, table = self._maker, self._maker.table
        is_current = not maker.glosses and table.meta.get("entry_fields") == ENTRY_NAMES
        return StringMap(table.file, "entries") if is_current else {}

    def of_entry(self, listing: int, meaning: int) -> list[bytes]:
        """What stands around its confidence, and around that of its sense or class if it has one."""
        template = self._stored.get(f"{listing} {meaning}") or entry_template(self._maker, listing, meaning)
        return template.encode().split(b"\n")

    def of_match(self, line: str, piece: Piece, link: Link) -> tuple[list[bytes], int]:
        """What stands around its start, end, surface, entries and any inflection's end, and how far that goes on."""
        match = self._maker.match(line, piece, link)
        parts = _MATCH_HOLES.split(dumps(match._replace(surface="", entries=()).to_dict()))
        return parts, self._maker.endings_length(link)

    def whole(self, line: str, piece: Piece, link: Link) -> bytes:
        """For a match that no template fits, such as a repaired word."""
        return dumps(self._maker.match(line, piece, link).to_dict())
