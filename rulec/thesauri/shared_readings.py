"""Whether the reading in a row of a user's table is also that of the row's further spellings."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import cached_property

from rulec.japanese.furigana import FuriganaAligner, Kanji
from rulec.japanese.kana import all_kana, reading_key
from rulec.lexicon import Form
from rulec.thesauri import jmdict, kanjidic


class SharedReadings:
    """A glossary lists synonyms beside true variants: 函数 is かんすう as 関数 is, but 返り値 is not もどりち."""

    @cached_property
    def _furigana(self) -> FuriganaAligner:
        readings = kanjidic.load_readings()
        return FuriganaAligner(lambda char: Kanji(readings.get(char, ())))

    def checked(self, forms: Iterable[Form]) -> list[Form]:
        """A later spelling that cannot be read as an earlier one is left without a reading, to be inferred."""
        owners: dict[str, str] = {}
        return [
            form if self._shares(form, owners.setdefault(form.reading, form.spelling)) else form._replace(reading="")
            for form in forms
        ]

    def _shares(self, form: Form, owner: str) -> bool:
        if not form.reading or owner == form.spelling or _stem(form.spelling) in ("", _stem(owner)):
            return True
        if self._furigana.is_regular(form.spelling, form.reading):
            return True
        reading = reading_key(form.reading)
        known = (each for entry in jmdict.embedded_entries_spelled([form.spelling]) for each in entry.forms)
        return any(each.spelling == form.spelling and reading_key(each.reading) == reading for each in known)


def _stem(spelling: str) -> str:
    """The kanji, letters and digits, which stay the same when only okurigana, case or punctuation differs."""
    folded = unicodedata.normalize("NFKC", spelling).casefold()
    return "".join(char for char in folded if char.isalnum() and not all_kana(char))
