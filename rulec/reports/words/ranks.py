"""How common an entry is in Japanese in general. The ranks are JMdict's, and reach other thesauri through the pivot."""

from __future__ import annotations

from functools import cache

from rulec.data import data_rows
from rulec.link.linker import Linker, engine_of
from rulec.link.records import MatchedEntry
from rulec.thesauri import jmdict

RANKS = "jmdict-ranks.tsv"


class Ranks:
    def __init__(self, linker: Linker) -> None:
        table = engine_of(linker).table
        self._index, self._is_jmdict = table.index, table.meta["thesaurus"]["format"] in jmdict.FORMATS

    def of(self, entry: MatchedEntry) -> int | None:
        """From 1, for the commonest. An entry that is several words in JMdict has the rank of the likeliest."""
        if self._is_jmdict:
            return _by_id().get(entry.id)
        index = self._index
        spellings = (spelling for spelling, _ in index.spelled(index.folder.key(entry.headword)))
        pivots = (spelling.pivot for spelling in spellings if index.entry_id(spelling.listing) == entry.id)
        return _by_id().get(next(pivots, ""))


@cache
def _by_id() -> dict[str, int]:
    return {row["id"]: rank for rank, row in enumerate(data_rows(RANKS), 1)}
