"""Extending the vocabulary with the words of a thesaurus, a word list or an analyzer's dictionary."""

from __future__ import annotations

from rulec.analyzers import open_analyzer
from rulec.files.text import StrPath
from rulec.progress import Progress
from rulec.segment.characters import fold

_ANALYZERS = ("ipadic", "jumandic", "unidic", "sudachi", "juman", "chasen")


def read_word_list(source: StrPath, encoding: str | None, progress: Progress) -> tuple[set[str], str]:
    """The words, folded, and their licence notice."""
    if source in _ANALYZERS:
        analyzer = open_analyzer(source)
        spellings, notice = (morpheme.base for morpheme in analyzer.lexicon()), analyzer.notice
    else:
        from rulec.thesauri import open_thesaurus

        thesaurus = open_thesaurus(source, encoding=encoding)
        spellings, notice = (form.spelling for entry in thesaurus.entries for form in entry.forms), thesaurus.notice
    return {fold(word) for spelling in progress.track(spellings, "Reading words") for word in spelling.split()}, notice
