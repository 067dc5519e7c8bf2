"""MeCab with a dictionary compiled in EUC-JP or Shift_JIS. fugashi speaks only UTF-8, so this calls its libmecab."""

from __future__ import annotations

import ctypes
import os
import weakref
from collections.abc import Sequence

from rulec.analyzers.mecab import MecabTokenizer
from rulec.analyzers.standins import restore, stand_ins
from rulec.analyzers.tagsets import Tagset
from rulec.errors import SetupError
from rulec.lexicon import Morpheme


class LegacyTokenizer(MecabTokenizer):
    def __init__(self, arguments: Sequence[str], encoding: str, tagset: Tagset) -> None:
        from fugashi import fugashi

        try:
            library = ctypes.CDLL(fugashi.__file__)
            new, to_string, destroy = library.mecab_new, library.mecab_sparse_tostr, library.mecab_destroy
        except (OSError, AttributeError) as error:
            problem = f"this build of fugashi cannot use a dictionary in {encoding}"
            raise SetupError(problem, "Name the dictionary's source folder, or rebuild it in UTF-8") from error
        new.restype, to_string.restype = ctypes.c_void_p, ctypes.c_char_p
        words = [b"mecab", *map(os.fsencode, arguments)]
        tagger = ctypes.c_void_p(new(len(words), (ctypes.c_char_p * len(words))(*words)))
        if not tagger:
            raise RuntimeError("mecab_new failed")  # as fugashi reports it
        weakref.finalize(self, destroy, tagger)

        def parse(piece: str) -> str:
            output: bytes = to_string(tagger, piece.encode(encoding)) or b""
            return output.decode(encoding, "replace").removesuffix("\n")

        super().__init__(parse, tagset)
        self._stand_ins = stand_ins(encoding)

    def analyze(self, piece: str) -> list[Morpheme]:
        sent = piece.translate(self._stand_ins)
        return restore(super().analyze(sent), sent, piece)
