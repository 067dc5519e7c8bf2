"""Words that the user names, such as those that a learner knows, and the entries that they stand for."""

from __future__ import annotations

import os
import warnings
from collections.abc import Collection, Iterable

from rulec.files.text import StrPath, each_path
from rulec.files.word_lists import read_known
from rulec.link.linker import Linker, engine_of
from rulec.link.records import MatchedEntry

_FEW = 0.1  # of the list or of the text's vocabulary, whichever is shorter
_ADVICE = "Check that it has a word on each line, or in a column headed `word`"


class NamedWords:
    """A word names the entry that it links to when it stands alone, and any entry that is usually spelled so."""

    def __init__(self, linker: Linker, words: Iterable[str] | str) -> None:
        self.words = {words} if isinstance(words, str) else set(words)
        self.without_entry = set(self.words)  # names, phrases and ids
        self._entries = set()
        engine = engine_of(linker).showing(top=1, unlinked=False, glosses=False, why=False)
        listed = sorted(word for word in self.words if not (word.isascii() and word.isdigit()))  # Those are ids.
        for word, matches in zip(listed, engine.link_batch(listed), strict=True):
            if matches and (first := matches[0]).start == 0 and first.entries:
                rest = word[first.inflection.end if first.inflection else first.end :]
                if rest in ("", "する", "な"):
                    self._entries.add(first.entries[0].id)
                    self.without_entry.remove(word)

    def __contains__(self, entry: MatchedEntry) -> bool:
        return entry.id in self._entries or not self.words.isdisjoint((entry.id, entry.headword, entry.usual))


class KnownWords:
    """Words, and the files that list more. Each file is a list of its own, and the loose words are another."""

    def __init__(self, linker: Linker, known: Iterable[StrPath] | StrPath) -> None:
        items = each_path(known)
        lists = {os.fspath(item): list(read_known(os.fspath(item))) for item in items if not isinstance(item, str)}
        if words := [item for item in items if isinstance(item, str)]:
            lists["the known words"] = words
        self._index = engine_of(linker).table.index
        self._lists = [(name, words, NamedWords(linker, words)) for name, words in lists.items()]
        self.words = {word for _, _, named in self._lists for word in named.words}
        self.without_entry = {word for _, _, named in self._lists for word in named.without_entry}

    def __contains__(self, entry: MatchedEntry) -> bool:
        return any(entry in named for _, _, named in self._lists)

    def warn_of_misfits(self, entries: Collection[MatchedEntry], unlinked: Collection[str] = ()) -> None:
        """A list that matches almost none of a text's entries, and few of the thesaurus's, was probably misread."""
        for name, words, named in self._lists:
            matched = sum(entry in named for entry in entries) + len(named.words.intersection(unlinked))
            if not words:
                warnings.warn(f"{name}: no word was found in this list. {_ADVICE}.", stacklevel=3)
            elif matched < _FEW * min(len(words), len(entries)) and not self._is_vocabulary(words, named):
                start = ", ".join(repr(word[:20]) for word in words[:3])
                problem = f"this list of {len(words):,} matches {matched:,} of the text's {len(entries):,} words"
                warnings.warn(f"{name}: {problem}. It was read as {start}. {_ADVICE}.", stacklevel=3)

    def _is_vocabulary(self, words: Collection[str], named: NamedWords) -> bool:
        """One book's deck may share no word with the next book. A column of parts of speech repeats a few words."""
        strange = sum(not self._index.listings_of(word) for word in named.without_entry)
        return 2 * (len(named.words) - strange) > len(words)
