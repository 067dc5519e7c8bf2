"""Words that the user names, such as those that a learner knows, and the entries that they stand for."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from rulec.files.tables import TOP_ROWS, find_header, read_rows
from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.link.records import MatchedEntry
from rulec.reports.linked import linked_lines

_COLUMNS = {"word": ["word", "expression", "front", "単語", "語彙", "見出し語"]}
# Flash cards carry HTML, and readings as in 図書館[としょかん] or 図書館（としょかん）.
_DECORATION = re.compile(r"<rt>[^<]*|<[^<>]*>|[\[（(【《][ぁ-ヺー]+[\]）)】》]|(?<=[^!-~]) +| +(?=[^!-~])")


class NamedWords:
    """A word names the entry that it links to when it stands alone, and any entry that is usually spelled so."""

    def __init__(self, linker: Linker, words: Iterable[str] | str) -> None:
        self._words = {words} if isinstance(words, str) else set(words)
        self._entries = set()
        for word, findings in linked_lines(linker, sorted(self._words)):
            if findings and (first := findings[0]).start == 0:
                rest = word[first.inflection.end if first.inflection else first.end :]
                if rest in ("", "する", "な"):
                    self._entries.add(first.entries[0].id)

    def __contains__(self, entry: MatchedEntry) -> bool:
        return entry.id in self._entries or not self._words.isdisjoint((entry.id, entry.headword, entry.usual))


def read_known(path: StrPath) -> Iterator[str]:
    """The words of a list, a table or an Anki export: those in the column `word`, or else in the first."""
    rows = read_rows(path, columns=_COLUMNS, comments=True)
    top = list(islice(rows, TOP_ROWS))
    at, found = find_header(top[:1], _COLUMNS)
    # In a plain list, 単語 is a word like any other.
    start = at + 1 if at >= 0 and len(top[at].cells) > 1 else 0
    place = found.get("word", 0)
    for _, cells in chain(top[start:], rows):
        if place < len(cells) and (word := html.unescape(_DECORATION.sub("", cells[place])).strip()):
            yield word
