"""What the full method knows of Japanese, whatever the pair: kanji, word frequencies, loanwords and names."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from rulec.compiler import bigrams
from rulec.files.strings import Sections, StringMap
from rulec.japanese.kana import KATAKANA, is_kanji
from rulec.link.describing import GIVEN_NAME, PLACE, SURNAME, name_kanji_hash
from rulec.table.hashing import key_hash, pack_hashed
from rulec.table.index import pack_characters, pack_counts
from rulec.thesauri import kanjidic
from rulec.thesauri.jmdict import connect

NAMES_NOTICE = "JMnedict is the property of the Electronic Dictionary Research and Development Group (CC BY-SA)."

_IS_KATAKANA = re.compile(f"[{KATAKANA}][{KATAKANA}ー]+").fullmatch
# The word that says what a place is has an entry of its own: 市 in 倉敷市.
_IS_BARE_PLACE = re.compile(".{2,3}(?<![市町村区郡県駅川山島湖橋港寺])").fullmatch
_KINDS_OF_NAME = {"surname": SURNAME, "person": 4, "unclass": 8, "place": PLACE} | dict.fromkeys(
    ("given", "fem", "masc"), GIVEN_NAME
)
_USES_IN_NAMES = (20, 200, 1000)
SPELLED_NAMES = """
select s.text, t.text from ({}) s join NETranslation n on n.idseq = s.idseq join NETransType t on t.tid = n.ID
""".format(
    "select idseq, text from NEKanji union all "
    "select idseq, text from NEKana where idseq not in (select idseq from NEKanji)"
)


class Frequencies:
    """Zipf values, and 0 for a word that wordfreq lacks."""

    def __init__(self, sections: Sections) -> None:
        counts = StringMap(sections, "frequencies")
        self._get, self.has = counts.get, counts.has

    def zipf(self, word: str) -> float:
        return int(self._get(word) or 0) / 100


def language_sections() -> dict[str, bytes]:
    shares = bigrams.word_shares()
    return {
        **pack_characters(kanjidic.load_kanji(), {}),
        **pack_counts("bigrams", bigrams.count_words(shares)),
        **pack_counts("frequencies", {word: round(100 * bigrams.zipf(shares, word)) for word in shares}),
        **pack_counts("loanwords", dict(_loanwords(shares))),
        "names": pack_hashed(_names()),
    }


def _loanwords(shares: Mapping[str, float]) -> Iterator[tuple[str, int]]:
    """JMdict's katakana words with ten times their Zipf values. The word list alone has too many names and shreds."""
    with connect() as database:
        for (text,) in database.execute("select distinct text from Kana order by text"):
            if _IS_KATAKANA(text):
                yield text, max(1, round(10 * bigrams.zipf(shares, text)))


def _names() -> dict[int, int]:
    """The kinds of name that each spelling of a person's or a place's name can be, by the hash of its key."""
    kinds: dict[str, int] = defaultdict(int)
    with connect() as database:
        for text, kind in database.execute(SPELLED_NAMES):
            kinds[text] |= _KINDS_OF_NAME.get(kind, 0)
    people = sorted(text for text, kind in kinds.items() if kind & ~PLACE)
    places = sorted(text for text, kind in kinds.items() if kind == PLACE and _IS_BARE_PLACE(text))
    names = {key_hash(unicodedata.normalize("NFKC", text).replace("・", "")): kinds[text] for text in places + people}
    uses = Counter(char for text in people for char in text if is_kanji(char))
    grades = {char: sum(count >= least for least in _USES_IN_NAMES) for char, count in uses.items()}
    return names | {name_kanji_hash(char): grade for char, grade in grades.items() if grade}
