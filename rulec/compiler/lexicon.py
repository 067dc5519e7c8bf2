"""The analyzer's side of a table, which is the same for every thesaurus: its lexemes, and its usual rows as records."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterable, Sequence

from rulec.analyzers import Analyzer
from rulec.analyzers.mecab import MecabAnalyzer
from rulec.compiler import keys
from rulec.compiler.cache import cached_sections
from rulec.compiler.knowledge import Frequencies
from rulec.compiler.measures import count_words
from rulec.files.strings import Sections, StringMap, key_trie, pack_keys_alone
from rulec.informal.repair import Repairer
from rulec.lexicon import Morpheme, Pos
from rulec.link.describing import Describer
from rulec.progress import Progress
from rulec.table.hashing import integers, pack_hashed, row_hash
from rulec.table.index import folds_of, pack_characters
from rulec.table.records import word_key
from rulec.table.words import encode_word
from rulec.thesauri import kanjidic

_MANY_NAMES = 300_000  # Sudachi has a million, and the linker sees at once that most have no entry.


def lexicon_sections(analyzer: Analyzer, language: Sections, progress: Progress) -> Sections:
    return cached_sections(f"lexicon {analyzer.identity()}", lambda: _gather(analyzer, language, progress))


def _gather(analyzer: Analyzer, language: Sections, progress: Progress) -> dict[str, bytes]:
    words = list(dict.fromkeys(progress.track(analyzer.lexicon(), "Reading the analyzer's lexicon")))
    frequencies = Frequencies(language)
    everyday = kanjidic.everyday_kanji()
    sections = {
        "facts": json.dumps({"words": count_words(words), "everyday": "".join(sorted(everyday))}).encode(),
        "old-kanji": pack_characters({}, keys.old_kanji(kanjidic.load_kanji(), everyday, words))["old-kanji"],
        **pack_keys_alone("lexemes", map(word_key, _worth_compiling(words, frequencies))),
        **pack_keys_alone("common-words", (word.base for word in words if word.pos is not Pos.NAME)),
    }
    if isinstance(analyzer, MecabAnalyzer):
        sections |= _rows(analyzer, sections, language, progress)
    return sections


def _worth_compiling(words: Sequence[Morpheme], frequencies: Frequencies) -> Iterable[Morpheme]:
    if sum(word.pos is Pos.NAME for word in words) < _MANY_NAMES:
        return words
    return (word for word in words if word.pos is not Pos.NAME or frequencies.has(word.base))


def _rows(analyzer: MecabAnalyzer, own: Sections, language: Sections, progress: Progress) -> dict[str, bytes]:
    """A record for each row whose surface is in the frequency list. The linker works the rare ones out."""
    asked: list[Morpheme] = []

    def confirm(word: Morpheme) -> float:
        asked.append(word)
        return 0.0

    tokenizer, lexemes = Repairer(analyzer, confirm=confirm), key_trie(own, "lexemes")
    loanwords, is_frequent = StringMap(language, "loanwords"), Frequencies(language).has
    describer = Describer(
        folds_of(own).key, lambda text: int(loanwords.get(text) or 0) / 10, integers(language["names"])
    )
    records, addresses = array("i", [0]), {}
    rows = (row for dictionary in analyzer.dictionaries for row in dictionary.records())
    for row in progress.track(rows, "Describing the analyzer's words"):
        if is_frequent(row.surface) or len(row.surface) == 1:
            code = f"{row.surface}\t{row.feature}"
            word = tokenizer.decode(code)
            letter = tokenizer.letter(word)
            if asked or word.unknown:  # Its record depends on the thesaurus.
                asked.clear()
                continue
            addresses[row_hash(code)] = len(records)
            records.extend(encode_word(describer.describe(word, letter, lexemes.get(word_key(word), -1))))
    return {"rows": records.tobytes(), "rows.map": pack_hashed(addresses)}
