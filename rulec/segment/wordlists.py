"""Extending the vocabulary with the words of a thesaurus, a word list or an analyzer's dictionary."""

from __future__ import annotations

from collections.abc import Iterable

from rulec.progress import Progress
from rulec.segment.characters import fold
from rulec.text.files import StrPath

_ANALYZERS = ("ipadic", "jumandic", "unidic", "sudachi", "juman", "chasen")


def read_word_lists(sources: Iterable[StrPath], encoding: str | None, progress: Progress) -> tuple[set[str], list[str]]:
    """The words of all the sources, folded, and their licence notices."""
    from rulec.analyzers import open_analyzer
    from rulec.thesauri import open_thesaurus

    words: set[str] = set()
    notices = []
    for source in sources:
        if source in _ANALYZERS:
            analyzer = open_analyzer(source)
            spellings, notice = (morpheme.base for morpheme in analyzer.lexicon()), analyzer.notice
        else:
            thesaurus = open_thesaurus(source, encoding=encoding)
            spellings, notice = (form.spelling for e in thesaurus.entries for form in e.forms), thesaurus.notice
        words.update(fold(word) for spelling in progress.track(spellings, "Reading words") for word in spelling.split())
        notices += [notice] if notice else []
    return words, notices
