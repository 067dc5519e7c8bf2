"""MeCab, through fugashi, with any dictionary of the IPADIC, JUMAN or UniDic families."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator, Sequence
from functools import cached_property

from rulec.analyzers.base import Analyzer, Tokenizer
from rulec.analyzers.mecab_dic import CompiledDictionary
from rulec.analyzers.tagsets import Tagset, tagset_of
from rulec.errors import SetupError
from rulec.lexicon import Morpheme
from rulec.memo import Memo

_MEMO_ROWS = 200_000
# MeCab's own defaults, said aloud so that they overrule a dicrc. It has a faster writer for exactly these.
_PLAIN_OUTPUT = ("-O", "", "-F", r"%m\t%H\n", "-U", r"%m\t%H\n", "-B", "", "-E", r"EOS\n")


class MecabAnalyzer(Analyzer):
    """A compiled dictionary folder, and compiled user dictionaries."""

    def __init__(self, name: str, folder: str, user_dictionaries: Sequence[str] = (), notice: str = "") -> None:
        self.name, self.folder, self.user_dictionaries, self.notice = name, folder, tuple(user_dictionaries), notice

    @cached_property
    def dictionaries(self) -> list[CompiledDictionary]:
        """sys.dic, then the user dictionaries."""
        return [CompiledDictionary(path) for path in (f"{self.folder}/sys.dic", *self.user_dictionaries)]

    @cached_property
    def tagset(self) -> Tagset:
        feature = self.dictionaries[0].first_feature()
        if tagset := tagset_of(feature):
            return tagset
        raise SetupError(
            f"the features ({feature}) are not laid out as IPADIC's, JUMAN's or UniDic's",
            "Add an adapter for this dictionary, as docs/extending.md shows",
            self.folder,
        )

    def identity(self) -> str:
        return "mecab:" + "+".join(dictionary.fingerprint() for dictionary in self.dictionaries)

    def lexicon(self) -> Iterator[Morpheme]:
        headword = self.tagset.headword
        rows = (record for dictionary in self.dictionaries for record in dictionary.records())
        return iter(dict.fromkeys(headword(row.surface, row.feature) for row in rows))

    def tokenizer(self) -> Tokenizer:
        return MecabTokenizer(self)


class MecabTokenizer(Tokenizer):
    def __init__(self, analyzer: MecabAnalyzer) -> None:
        import fugashi

        self._decode = analyzer.tagset.decode
        arguments = ["-r", os.devnull, "-d", analyzer.folder, *_PLAIN_OUTPUT]
        if analyzer.user_dictionaries:
            arguments += ["-u", ",".join(analyzer.user_dictionaries)]
        try:
            self._parse = fugashi.GenericTagger(shlex.join(arguments)).parse
        except RuntimeError as error:
            raise SetupError("MeCab cannot open the dictionary", "Build it again", analyzer.folder) from error
        self._morpheme_of = Memo(self._decode_row, _MEMO_ROWS).__getitem__

    def analyze(self, piece: str) -> list[Morpheme]:
        rows = self._parse(piece).split("\n")
        del rows[-1]  # EOS
        return list(map(self._morpheme_of, rows))

    def _decode_row(self, row: str) -> Morpheme:
        surface, _, feature = row.partition("\t")
        return self._decode(surface, feature)
