"""Variants as a MeCab user dictionary."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterable

from rulec.analyzers import user_dictionary
from rulec.analyzers.mecab_dic import DicRecord
from rulec.errors import InputError
from rulec.files.atomic import check_writable
from rulec.files.text import StrPath
from rulec.informal.variants import Pair
from rulec.lexicon import GRAMMAR, Morpheme
from rulec.mining.paths import open_mecab

MIN_LENGTH = 3


def export_user_dictionary(pairs: Iterable[Pair], path: StrPath, *, analyzer: StrPath = "ipadic") -> int:
    """Write a compiled dictionary if `path` ends in .dic, else its CSV source. Returns how many variants it holds.

    Those are the variants of three or more characters that the analyzer lacks and whose standard form is one of its
    words. Each takes that word's rows: part of speech, base form, reading and cost.
    """
    mecab = open_mecab(analyzer)
    check_user_dictionary(path, mecab.source_files())
    analyze = mecab.tokenizer().analyze
    usable = [
        pair
        for pair in pairs
        if len(pair.variant) >= MIN_LENGTH
        and user_dictionary.can_list(pair.variant)
        and not pair.variant.endswith("っ")  # あれっ would take the っ of あれって
        and not _is_grammar(pair.standard, analyze)
    ]
    wanted = {spelling for pair in usable for spelling in (pair.variant, pair.standard)}
    listed: dict[str, list[DicRecord]] = defaultdict(list)
    for record in mecab.dictionaries[0].records():
        if record.surface in wanted:
            listed[record.surface].append(record)
    words = [
        model._replace(surface=pair.variant)
        for pair in usable
        if pair.variant not in listed
        for model in listed.get(pair.standard, ())
    ]
    if not words:
        raise InputError(
            "no pair can go into a user dictionary",
            f"It takes unlisted variants of {MIN_LENGTH} or more characters whose standard form is one word",
            path,
        )
    if _is_compiled(path):
        user_dictionary.build(words, mecab.folder, path)
    else:
        user_dictionary.write_csv(words, path)
    return len({word.surface for word in words})


def check_user_dictionary(path: StrPath, inputs: Iterable[object]) -> None:
    check_writable(path, inputs, kind="mecab-dic" if _is_compiled(path) else "dictionary-csv")


def _is_compiled(path: StrPath) -> bool:
    return os.fspath(path).lower().endswith(".dic")


def _is_grammar(standard: str, analyze: Callable[[str], list[Morpheme]]) -> bool:
    """よね and かな are listed, as a name and a noun, but in text they are two particles."""
    words = analyze(f"行く{standard}。")[1:-1]
    return len(words) > 1 and all(word.pos in GRAMMAR for word in words)
