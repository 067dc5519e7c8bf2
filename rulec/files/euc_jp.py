"""EUC-JP as browsers read it, which is with the characters of cp932 in EUC's places.

Python's euc_jp lacks ① and 髙, and its euc_jis_2004 has other kanji there: it reads 髙橋 as 郄橋.
"""

from __future__ import annotations

import codecs
from functools import cache
from itertools import product
from typing import Any

NAME = "rulec_euc_jp"

_WINDOWS_SIGNS = str.maketrans("〜‖−¢£¬", "～∥－￠￡￢")
_BYTES = range(0xA1, 0xFF)


@cache
def _characters() -> dict[bytes, str]:
    characters = {}
    for at, pair in enumerate(product(_BYTES, _BYTES)):
        lead, trail = divmod(at, 188)  # Shift_JIS puts two rows under each lead byte.
        shifted = bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])
        if "\ufffd" not in (character := shifted.decode("cp932", "replace")):
            characters[bytes(pair)] = character
    return characters


@cache
def _pairs() -> dict[str, bytes]:
    return {character: pair for pair, character in reversed(_characters().items())}


def _vendor_character(error: Any) -> tuple[str, int]:
    if character := _characters().get(error.object[error.start : error.start + 2]):
        return character, error.start + 2
    raise error


class _EucJpDecoder(codecs.IncrementalDecoder):
    """It is always strict."""

    def __init__(self, errors: str = "strict") -> None:
        self._standard = codecs.getincrementaldecoder("euc_jp")(NAME)

    def decode(self, input: Any, final: bool = False) -> str:
        return self._standard.decode(input, final).translate(_WINDOWS_SIGNS)


def _decode(data: Any, errors: str = "strict") -> tuple[str, int]:
    return _EucJpDecoder().decode(data, True), len(data)


def _encode(text: str, errors: str = "strict") -> tuple[bytes, int]:
    return b"".join([_pairs().get(char) or char.encode("euc_jp", errors) for char in text]), len(text)


codecs.register_error(NAME, _vendor_character)
codecs.register({NAME: codecs.CodecInfo(_encode, _decode, incrementaldecoder=_EucJpDecoder, name=NAME)}.get)
