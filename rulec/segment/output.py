"""Cuts, measures and discovered words as the commands print them."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from rulec.errors import InputError
from rulec.japanese.kana import to_hiragana, to_katakana

if TYPE_CHECKING:
    from rulec.link.linker import Linker
    from rulec.segment.discovery import NewWord
    from rulec.segment.evaluation import Evaluation
    from rulec.segment.model import Cut, SegmentedWord

_PLAIN_NOUN, _ITS_READING = "言葉", "ことば"  # every MeCab dictionary has it; new words copy its row


def spaced(words: Iterable[SegmentedWord], mark: str = "") -> str:
    return " ".join([word.surface + mark if word.unknown else word.surface for word in words])


def ranked(cuts: Iterable[Cut], mark: str = "") -> str:
    """A line for each cut, then an empty one."""
    return "".join(f"{_probability(cut)}\t{spaced(cut.words, mark)}\n" for cut in cuts)


def _probability(cut: Cut) -> str:
    if cut.probability > 1e-300:
        return f"{cut.probability:.6g}"
    exponent, fraction = divmod(cut.log_probability / math.log(10), 1)  # of a very long line, and below any float
    return f"{10**fraction:.6g}e{exponent:.0f}"


def record(text: str, words: Sequence[SegmentedWord], cuts: Sequence[Cut] = ()) -> str:
    fields: dict[str, Any] = {"text": text, "words": [word._asdict() for word in words]}
    if cuts:
        fields["nbest"] = [
            {"probability": cut.probability, **cut._asdict(), "words": [word._asdict() for word in cut.words]}
            for cut in cuts
        ]
    return json.dumps(fields, ensure_ascii=False)


def measures(result: Evaluation, style: str) -> str:
    best, five = result.best._asdict(), result.best_of_five._asdict()
    if style == "json":
        return json.dumps(result._asdict() | {"best": best, "best_of_five": five})
    rows = [
        f"{name.replace('_', '-word '):<24}" + "".join("       -" if v is None else f"{v:8.4f}" for v in values)
        for name, *values in zip(best, best.values(), five.values(), strict=True)
    ]
    return "\n".join(
        [
            f"{result.lines:,} lines, {result.words:,} words, {result.unknown_words:,} unknown",
            f"{'':<24}{'best':>8}{'of five':>8}",
            *rows,
            f"{'perplexity':<24}{result.perplexity:8.1f}",
            f"{'coverage':<24}{result.coverage:8.4f}",
        ]
    )


def overrides(words: Iterable[NewWord]) -> Iterator[str]:
    """An overrides file, with the evidence for each word in comments above it."""
    for new in words:
        yield f"# {new.count:,} times, score {new.score:g}"
        for before, word, after in new.examples:
            yield "#   " + "".join(char if char.isprintable() else " " for char in f"{before}【{word}】{after}")
        yield f"word\t{new.word}\t{new.reading}".rstrip()


def word_records(words: Iterable[NewWord]) -> Iterator[str]:
    for new in words:
        yield json.dumps(new._asdict() | {"examples": [seen._asdict() for seen in new.examples]}, ensure_ascii=False)


def user_dictionary(words: Iterable[NewWord], linker: Linker) -> Iterator[str]:
    """Rows of a MeCab user dictionary for the table's analyzer: the words that do not inflect, as plain nouns."""
    from rulec.analyzers.mecab import MecabAnalyzer
    from rulec.analyzers.user_dictionary import csv_row
    from rulec.link.linker import engine_of

    analyzer = engine_of(linker).analyzer
    records = analyzer.dictionaries[0].records() if isinstance(analyzer, MecabAnalyzer) else ()
    nouns = [row for row in records if row.surface == _PLAIN_NOUN and _ITS_READING in to_hiragana(row.feature)]
    if not nouns:
        raise InputError(f"cannot write a MeCab user dictionary for {analyzer.name}", "Use --format overrides")
    model = min(nouns, key=lambda row: row.cost)
    for new in words:
        if new.pos not in ("verb", "adjective"):
            reading = new.reading or "*"
            feature = model.feature.replace(_ITS_READING, reading)
            feature = feature.replace(to_katakana(_ITS_READING), to_katakana(reading)).replace(_PLAIN_NOUN, new.word)
            yield csv_row(model._replace(surface=new.word, feature=feature))
