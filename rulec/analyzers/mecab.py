"""MeCab, through fugashi, with any dictionary of the IPADIC, JUMAN or UniDic families."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

from rulec.analyzers.base import Analyzer, Tokenizer
from rulec.analyzers.mecab_dic import CompiledDictionary, Record, is_compiled
from rulec.analyzers.tagsets import Tagset, layout_of
from rulec.errors import SetupError
from rulec.lexicon import Morpheme
from rulec.memo import Memo

_MEMO_ROWS = 200_000
# MeCab's own defaults, said aloud so that they overrule a dicrc. It has a faster writer for exactly these.
_PLAIN_OUTPUT = ("-O", "", "-F", r"%m\t%H\n", "-U", r"%m\t%H\n", "-B", "", "-E", r"EOS\n")
_ONLY_COST = ("-O", "", "-F", r"\s", "-U", r"\s", "-B", "", "-E", "%pc")


class MecabAnalyzer(Analyzer):
    """A dictionary folder compiled in UTF-8, and user dictionaries."""

    def __init__(self, name: str, folder: str, user_dictionaries: Sequence[str] = ()) -> None:
        self.name, self.folder, self.user_dictionaries = name, folder, tuple(user_dictionaries)

    @cached_property
    def dictionaries(self) -> list[CompiledDictionary]:
        """sys.dic, then the user dictionaries, compiled if they came as CSV."""
        return [self._system, *map(self._open_user_dictionary, self.user_dictionaries)]

    @cached_property
    def tagset(self) -> Tagset:
        return recognise(self._system.first_feature(), self.name)

    def identity(self) -> str:
        return "mecab:" + "+".join(dictionary.fingerprint() for dictionary in self.dictionaries)

    def lexicon(self) -> Iterable[Morpheme]:
        return headwords(self.tagset, (record for dictionary in self.dictionaries for record in dictionary.records()))

    def tokenizer(self) -> Tokenizer:
        return MecabTokenizer(self.parser(_PLAIN_OUTPUT), self.tagset)

    def path_cost(self) -> Callable[[str], int]:
        """A function from a piece of text to the cost of its best path."""
        parse = self.parser(_ONLY_COST)
        return lambda piece: int(parse(piece))

    def parser(self, output_format: Sequence[str]) -> Callable[[str], str]:
        """A new MeCab's `parse`, with these of its own options."""
        import fugashi

        users = self.dictionaries[1:]
        arguments = ["-r", os.devnull, "-d", self.folder, *output_format]
        if users:
            arguments += ["-u", ",".join('"' + user.path.replace('"', '""') + '"' for user in users)]
        try:
            parse: Callable[[str], str] = fugashi.GenericTagger(shlex.join(arguments)).parse
        except RuntimeError as error:
            remedy = "It needs dicrc, sys.dic, unk.dic, char.bin and matrix.bin from one build"
            raise SetupError("MeCab cannot open the dictionary", remedy, self.folder) from error
        return parse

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
        from rulec.analyzers.mecab_source import build_user_dictionary

        return CompiledDictionary(build_user_dictionary(path, self._system))


def recognise(feature: str, path: str) -> Tagset:
    if layout := layout_of(feature):
        return layout()
    problem = f"the features ({feature[:80]}) are not laid out as IPADIC's, JUMAN's or UniDic's"
    raise SetupError(problem, "Add an adapter for this dictionary, as docs/extending.md shows", path)


def headwords(tagset: Tagset, records: Iterable[Record]) -> Iterable[Morpheme]:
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
        # MeCab is quicker when nothing else runs in between.
        return map(_rows, list(map(self._parse, pieces)))

    def decode(self, code: str) -> Morpheme:
        surface, _, feature = code.partition("\t")
        return self._tagset.decode(surface, feature)

    def revised(self, piece: str, morphemes: list[Morpheme], letters: str) -> list[Morpheme]:
        return self._tagset.in_context(morphemes)


def _rows(output: str) -> list[str]:
    rows = output.split("\n")
    del rows[-1]  # EOS
    return rows
