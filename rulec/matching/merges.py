"""The entries that a run of the analyzer's words may spell, however the analyzer cut them."""

from __future__ import annotations

from collections.abc import Iterator

from rulec.japanese.kana import swap_ending
from rulec.lexicon import Morpheme, Pos
from rulec.matching.derivations import VERB_FORMS, derived
from rulec.matching.reasons import Proposal, standing
from rulec.matching.variation import has_loanword, loanword_key
from rulec.table import layout
from rulec.table.index import Index

MISCUT_FORM = "miscut-form"
"""The key is an inflected form, so only a run of several words can have it."""


def written(word: Morpheme) -> str:
    return word.standard or word.surface


def last_forms(word: Morpheme) -> list[tuple[int, str, str]]:
    """The kind, text and reading of each form in which a word may end an entry. The first is as it is written.

    通せ in 目を通せない may be 通せ, 通せる or 通す.
    """
    text = written(word)
    reading = word.reading and swap_ending(word.reading, word.base, text)
    forms = [(layout.PLAIN if text == word.base else layout.FROZEN, text, reading)]
    if text != word.base:
        forms.append((layout.INFLECTED, word.base, word.reading))
    if word.conjugation and len(word.base) > 2:
        verbs = [form for form, derivation in derived(word) if derivation in VERB_FORMS]
        forms += [(layout.DERIVED, form.base, form.reading) for form in verbs[:1]]
    return forms


def propose_merge(index: Index, key: str, is_one_word: bool) -> Iterator[Proposal]:
    """The proposals depend on the key alone, so a table can store them. The ranker sees the words and their context."""
    spellings = [(spelling, derivation or "own-spelling") for spelling, derivation in index.spelled(key)]
    if key[0] == "お" and spellings:
        verbs = [form for form, how in derived(Morpheme(key, key, pos=Pos.NOUN)) if how == "honorific-stem"]
        found = (each for verb in verbs for each in index.spelled(verb.base))
        spellings += [(s, "honorific-stem") for s, derivation in found if not derivation and s.profile.conjugations]
    if not spellings and has_loanword(key):
        spellings = [(spelling, "loanword") for spelling in index.borrowed(loanword_key(key))]
    reached = set()
    length = ("length-3", "length-4", "length-5", "length-6")[: max(0, len(key) - 2)]
    for spelling, how in spellings:
        if (spelling.listing, spelling.pivot) not in reached and not (is_one_word and how in ("in-kana", MISCUT_FORM)):
            reached.add((spelling.listing, spelling.pivot))
            yield Proposal(
                spelling, "merge", ("as-it-stands" if is_one_word else "merge", how, *length, *standing(spelling))
            )
