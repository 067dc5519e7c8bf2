"""The other forms under which a word may be listed, from `data/derivations.tsv`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from rulec.data import data_rows
from rulec.japanese.kana import has_kanji
from rulec.lexicon import Conjugation, Morpheme, Pos

VERB_FORMS = ("potential", "short-causative")
"""The derivations that are inflections of the entry."""

SAME_TE_FORM = "same-te-form"
"""行っ is a form of both 行く and 行う, and an analyzer names only one of them."""


def derived(word: Morpheme) -> Iterator[tuple[Morpheme, str]]:
    """Each form with its reason."""
    for row in _rows().get((word.pos, word.conjugation, word.base[-1:]), ()):
        stem = word.base.removesuffix(row["ending"])
        if stem != word.base and (stem or word.pos is Pos.ADJECTIVE or row["reason"] == SAME_TE_FORM):
            base = stem + row["to_ending"]
            reading = word.reading and word.reading.removesuffix(row["ending"]) + row["to_ending"]
            if row["reason"] == SAME_TE_FORM and has_kanji(base):
                reading = ""  # The kanji is read otherwise in the other verb.
            form = Morpheme(base, base, reading, Pos(row["to_pos"]), conjugation=Conjugation(row["to_conjugation"]))
            yield form, row["reason"]
            if row["reason"] == "verbal-noun" and base[0] == "お" and len(stem) > 1:
                yield form._replace(surface=base[1:], base=base[1:], reading=reading[1:]), "honorific-stem"


@cache
def _rows() -> dict[tuple[str, str, str], list[dict[str, str]]]:
    rows: dict[tuple[str, str, str], list[dict[str, str]]] = {}
    for row in data_rows("derivations.tsv"):
        rows.setdefault((row["pos"], row["conjugation"], row["ending"][-1]), []).append(row)
    return rows
