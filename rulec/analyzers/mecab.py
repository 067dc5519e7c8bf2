"""MeCab, through fugashi, with any dictionary of the IPADIC, JUMAN or UniDic families."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

from rulec.analyzers.base import Analyzer, Tokenizer
from rulec.analyzers.mecab_dic import CompiledDictionary, DicRecord, is_compiled, read_dicrc
from rulec.analyzers.mecab_tagger import shared_parser
from rulec.analyzers.tagsets import Tagset, recognise, split_feature
from rulec.errors import SetupError
from rulec.lexicon import Morpheme
from rulec.memo import Memo

_MEMO_ROWS = 200_000
_COMPILED = ("sys.dic", "unk.dic", "char.bin", "matrix.bin")
# MeCab's own defaults, given explicitly so that they overrule a dicrc. It has a faster writer for exactly these.
_PLAIN_OUTPUT = ("-O", "", "-F", r"%m\t%H\n", "-U", r"%m\t%H\n", "-B", "", "-E", r"EOS\n")
_ONLY_COST = ("-O", "", "-F", r"\s", "-U", r"\s", "-B", "", "-E", "%pc")


class MecabAnalyzer(Analyzer):
    """A dictionary folder compiled in UTF-8, and user dictionaries.

    `original` is the folder that the user named, if `folder` is only rulec's compiled copy of it.
    """

    def __init__(self, name: str, folder: str, user_dictionaries: Sequence[str] = (), original: str = "") -> None:
        self.name, self.folder, self.user_dictionaries = name, folder, tuple(user_dictionaries)
        self._original = original or folder

    @cached_property
    def dictionaries(self) -> list[CompiledDictionary]:
        """sys.dic, the user dictionaries that dicrc names, and then the given ones, compiled if they came as CSV."""
        return [self._system, *map(self._open_user_dictionary, [*self._configured, *self.user_dictionaries])]

    @cached_property
    def tagset(self) -> Tagset:
        return recognise(self._system.first_feature(), self.name)

    def identity(self) -> str:
        return _identity(self.dictionaries)

    def first_identity(self) -> str:
        return _identity([self._system, *self.dictionaries[1 + len(self._configured) :]])

    def source_files(self) -> list[str]:
        # Other files may be kept in the folder too, such as a table or a user dictionary that is about to be built.
        own = [
            entry.path
            for entry in os.scandir(self._original)
            if entry.name in ("dicrc", *_COMPILED) or entry.name.lower().endswith((".csv", ".def"))
        ]
        return [*own, *self._configured, *self.user_dictionaries]

    def lexicon(self) -> Iterable[Morpheme]:
        return headwords(self.tagset, (record for dictionary in self.dictionaries for record in dictionary.records()))

    def tokenizer(self) -> Tokenizer:
        return MecabTokenizer(self.parser(_PLAIN_OUTPUT), self.tagset)

    def path_cost(self) -> Callable[[str], int]:
        """A function from a piece of text to the cost of its best path."""
        parse = self.parser(_ONLY_COST)
        return lambda piece: int(parse(piece))

    def parser(self, output_format: Sequence[str]) -> Callable[[str], str]:
        """MeCab's `parse`, with these options for its output. A row that has text must start with `%m` and a tab."""
        users = self.dictionaries[1:]
        arguments = ["-r", os.devnull, "-d", self.folder, *output_format]
        if users:
            arguments += ["-u", ",".join('"' + user.path.replace('"', '""') + '"' for user in users)]
        try:
            files = [*(f"{self.folder}/{name}" for name in _COMPILED), *(user.path for user in users)]
            return shared_parser(arguments, files)
        except (RuntimeError, SetupError) as error:
            remedy = "It needs dicrc, sys.dic, unk.dic, char.bin and matrix.bin from one build"
            raise SetupError("MeCab cannot open the dictionary", remedy, self.folder) from error

    @cached_property
    def _configured(self) -> list[str]:
        """The files in dicrc's `userdic`. MeCab takes a relative path from the current folder, which is tried last."""
        names = [name.strip() for name in split_feature(read_dicrc(self._original).get("userdic", ""))]
        beside = {name: os.path.join(self._original, name) for name in names if name}  # noqa: PTH118
        return [path if os.path.exists(path) else name for name, path in beside.items()]  # noqa: PTH110

    @cached_property
    def _system(self) -> CompiledDictionary:
        return CompiledDictionary(f"{self.folder}/sys.dic")

    def _open_user_dictionary(self, path: str) -> CompiledDictionary:
        if is_compiled(path):
            dictionary = CompiledDictionary(path)
            if dictionary.contexts != self._system.contexts:
                problem = f"the user dictionary was not built for {self.name}"
                raise SetupError(problem, "Give its CSV source instead", path)
            if dictionary.encoding == self._system.encoding:
                return dictionary
        from rulec.analyzers.mecab_csv import build_user_dictionary

        return CompiledDictionary(build_user_dictionary(path, self._system))


def _identity(dictionaries: Iterable[CompiledDictionary]) -> str:
    return "mecab:" + "+".join(dictionary.fingerprint() for dictionary in dictionaries)


def headwords(tagset: Tagset, records: Iterable[DicRecord]) -> Iterable[Morpheme]:
    decode = tagset.decode
    return tagset.lexicon(decode(record.surface, record.feature) for record in records)


class MecabTokenizer(Tokenizer):
    """Reads MeCab's plain output and remembers each row, which is several times faster than reading its nodes."""

    def __init__(self, parse: Callable[[str], str], tagset: Tagset) -> None:
        self._parse, self._tagset = parse, tagset
        self._morpheme_of = Memo(self.decode, _MEMO_ROWS).__getitem__

    def analyze(self, piece: str) -> list[Morpheme]:
        return self._tagset.in_context(list(map(self._morpheme_of, _rows(self._parse(piece)))))

    def codes(self, pieces: Sequence[str]) -> Iterable[Sequence[Hashable]]:
        return map(_rows, self.outputs(pieces))

    def outputs(self, pieces: Sequence[str]) -> list[str]:
        # MeCab is quicker when nothing else runs in between.
        return list(map(self._parse, pieces))

    def decode(self, code: str) -> Morpheme:
        surface, _, feature = code.partition("\t")
        return self._tagset.decode(surface, feature)

    def suspects(self, text: str, letters: str, ends: Sequence[int]) -> list[tuple[int, int]]:
        needs_context = type(self._tagset).in_context is not Tagset.in_context
        return super().suspects(text, letters, ends) if needs_context else []

    def revised(self, piece: str, morphemes: list[Morpheme], letters: str) -> list[Morpheme]:
        return self._tagset.in_context(morphemes)


def _rows(output: str) -> list[str]:
    rows = output.split("\n")
    del rows[-1]  # EOS
    return rows
