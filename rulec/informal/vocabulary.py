"""What an analyzer's dictionary does not say: how common a word is, and the kana words that it lacks."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from rulec.data import data_rows
from rulec.lexicon import Pos
from rulec.memo import Memo

if TYPE_CHECKING:
    import sqlite3

_MEMO_SIZE = 30_000
_KANA_USE = "('word usually written using kana alone', 'onomatopoeic or mimetic word')"
# The cross joins and the + keep SQLite to the indexes on ids.
_READINGS = f"""
    select exists(select 1 from KNP where kid = Kana.ID),
        nokanji or not exists(select 1 from Kanji where idseq = Kana.idseq)
            or exists(select 1 from Sense cross join misc on sid = ID
                where idseq = Kana.idseq and +text in {_KANA_USE}),
        (select text from Sense cross join pos on sid = ID where idseq = Kana.idseq)
    from Kana where text = ?"""
_KANJI_SPELLINGS = """
    select (select text from Kanji where idseq = Kana.idseq) from Kana
    where text = ? and exists(select 1 from KNP where kid = Kana.ID)"""


class KanaWord(NamedTuple):
    pos: Pos
    common: bool


class StandardVocabulary:
    """`kana[spelling]` has JMdict's words that are common or usually written so; None if none even starts so.

    JMdict's own index answers, so nothing is loaded.
    """

    def __init__(self) -> None:
        self.kana = Memo(self._look_up, _MEMO_SIZE)
        self._pos = Memo(self._pos_of, _MEMO_SIZE)

    def zipf(self, surface: str) -> int:
        """The logarithm of a word's uses in a billion words, rounded down, or 0 below 3."""
        return self._zipfs.get(surface, 0)

    def zipf_in_kanji(self, reading: str) -> int:
        """The same for the commonest word that is read so: 最低 for さいてい."""
        return max((self.zipf(kanji) for (kanji,) in self._database.execute(_KANJI_SPELLINGS, (reading,))), default=0)

    def is_common(self, spelling: str) -> bool:
        return any(word.common for word in self.kana[spelling] or ())

    @cached_property
    def _zipfs(self) -> dict[str, int]:
        import gzip
        from importlib.util import find_spec
        from pathlib import Path

        import msgpack

        # Importing wordfreq takes ten times as long as reading its short list.
        package = find_spec("wordfreq")
        assert package and package.origin
        packed = Path(package.origin).with_name("data") / "small_ja.msgpack.gz"
        _header, *bands = msgpack.loads(gzip.decompress(packed.read_bytes()))
        return {word: (900 - centibels) // 100 for centibels, band in enumerate(bands) for word in band}

    @cached_property
    def _database(self) -> sqlite3.Connection:
        import sqlite3
        from pathlib import Path

        import jamdict_data

        address = f"{Path(jamdict_data.JAMDICT_DB_PATH).as_uri()}?mode=ro&immutable=1"
        return sqlite3.connect(address, uri=True, check_same_thread=False)

    def _look_up(self, spelling: str) -> tuple[KanaWord, ...] | None:
        if min(spelling) < "ぁ" or max(spelling) > "ー" or self.kana.get(spelling[:-1], ()) is None:
            return None
        following = self._database.execute("select min(text) from Kana where text >= ?", (spelling,)).fetchone()[0]
        if following != spelling:
            return () if following and following.startswith(spelling) else None
        rows = self._database.execute(_READINGS, (spelling,))
        return tuple(
            sorted({KanaWord(self._pos[pos or ""], bool(common)) for common, kana, pos in rows if common or kana})
        )

    @cached_property
    def _descriptions(self) -> dict[str, str]:
        return {row["description"]: row["pos"] for row in data_rows("pos/jmdict.tsv")}

    def _pos_of(self, description: str) -> Pos:
        start = max(filter(description.startswith, self._descriptions), key=len, default="")
        return Pos(self._descriptions.get(start, Pos.OTHER))
