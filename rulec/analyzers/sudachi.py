"""Sudachi, in its three modes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, lru_cache
from importlib.util import find_spec
from typing import Any

from rulec.analyzers.base import Analyzer, Tokenizer
from rulec.analyzers.fingerprint import checksum, stamp
from rulec.analyzers.tagsets import Unidic
from rulec.errors import SetupError, missing_extra
from rulec.lexicon import Morpheme

_MEMO_WORDS = 200_000


class SudachiAnalyzer(Analyzer):
    """`system` is the path of a system dictionary, or None for the core one. Mode A cuts shortest and C longest."""

    notice = "SudachiDict: © Works Applications, under the Apache License 2.0. It includes UniDic and part of NEologd."

    def __init__(self, name: str, mode: str, system: str | None, user_dictionaries: Sequence[str] = ()) -> None:
        try:
            import sudachipy
        except ImportError:
            raise missing_extra(f"the analyzer {name}", "sudachi") from None
        if not hasattr(sudachipy.Dictionary, "entries"):
            raise SetupError(
                f"the analyzer {name} needs SudachiPy 0.7 or later, but an older one is installed",
                'Run: pip install -U "sudachipy>=0.7" sudachidict-core. GiNZA needs the older one, so beside GiNZA '
                "use the analyzer unidic",
            )
        if system is None:
            if not (package := find_spec("sudachidict_core")) or not package.submodule_search_locations:
                raise missing_extra(f"the analyzer {name}", "sudachi")
            system = f"{package.submodule_search_locations[0]}/resources/system.dic"
        self.name, self.user_dictionaries = name, tuple(user_dictionaries)
        self._sudachi: Any = sudachipy
        self._mode, self.system = mode, system

    def identity(self) -> str:
        return f"sudachi-{self._mode.lower()}:{checksum([self.system, *self.user_dictionaries])}"

    def source_files(self) -> list[str]:
        return [self.system, *self.user_dictionaries]

    def lexicon(self) -> Iterable[Morpheme]:
        """The words, without the compounds that this mode always cuts up: mode A never gives 国家公務員."""
        tagset, entries = Unidic(), self._dictionary.entries()
        if self._mode != "C":
            mode, parts = self._sudachi.SplitMode(self._mode), self._dictionary.tokenizer().tokenize("")
            entries = (entry for entry in entries if len(entry.split(mode, parts)) < 2)
        return tagset.lexicon(_decode(tagset, entry) for entry in entries)

    def tokenizer(self) -> Tokenizer:
        return _SudachiTokenizer(self._dictionary.tokenizer(mode=self._mode))

    @cached_property
    def _dictionary(self) -> Any:
        files = tuple(self.source_files())
        return _open_dictionary(self._sudachi, files, tuple(map(stamp, files)))


@lru_cache(maxsize=4)
def _open_dictionary(sudachi: Any, files: tuple[str, ...], _stamps: Hashable) -> Any:
    """Linkers share a dictionary, since each one maps hundreds of megabytes."""
    try:
        return sudachi.Dictionary(sudachi.Config(system=files[0], user=list(files[1:])))
    except sudachi.errors.SudachiError as error:
        remedy = "Build it with this version of `sudachipy build`, or `sudachipy ubuild` for a user dictionary"
        raise SetupError(f"Sudachi cannot open the dictionary: {error}", remedy) from error


def _decode(tagset: Unidic, word: Any) -> Morpheme:
    levels = word.part_of_speech()
    surface, tag, inflection = word.raw_surface(), tagset.tags[levels[:4]], levels[4]
    if word.is_oov():
        return tagset.unknown(surface, tag)
    if inflection != "*":
        reading = word.dictionary_form_morpheme().reading_form()
    else:
        reading = "" if levels[0] in ("補助記号", "空白") else word.reading_form()  # they are all read キゴウ
    return tagset.known(surface, word.dictionary_form(), reading, tag, inflection, word.normalized_form())


class _SudachiTokenizer(Tokenizer):
    def __init__(self, tokenizer: Any) -> None:
        self._tokenize, self._tagset = tokenizer.tokenize, Unidic()
        self._seen: dict[tuple[int, str], Morpheme] = {}

    def analyze(self, piece: str) -> list[Morpheme]:
        seen, morphemes = self._seen, []
        if len(seen) > _MEMO_WORDS:
            seen.clear()
        for word in self._tokenize(piece):
            key = word.word_id(), word.raw_surface()
            if (morpheme := seen.get(key)) is None:
                if not key[1].strip(" "):  # a space, or the second word in one character: ㍿ is 株式 + 会社
                    continue
                morpheme = seen[key] = _decode(self._tagset, word)
            morphemes.append(morpheme)
        return morphemes
