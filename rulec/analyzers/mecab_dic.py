"""MeCab's compiled dictionaries: sys.dic, unk.dic and user dictionaries."""

import codecs
import mmap
import os
import struct
from collections.abc import Iterator
from typing import NamedTuple

from rulec.analyzers.fingerprint import checksum, unreadable
from rulec.errors import SetupError
from rulec.files.mapping import shared_map

_HEADER = struct.Struct("<10I32s")
_TOKEN = struct.Struct("<HHHhI4x")
_MAGIC = 0xEF718F77
_MAX_SURFACE_BYTES = 1 << 16
_CHARSETS = {"euc": "euc_jp", "sjis": "cp932", "shiftjis": "cp932"}


class DicRecord(NamedTuple):
    surface: str  # in unk.dic, the name of a character category
    left_id: int
    right_id: int
    cost: int
    feature: str


def codec_of(charset: str, path: str) -> str:
    """Python's name for a charset as MeCab spells it."""
    try:
        return codecs.lookup(_CHARSETS.get(charset.lower().replace("-", "").replace("_", ""), charset)).name
    except LookupError:
        raise SetupError(f"unknown charset {charset!r}", "Use UTF-8, EUC-JP or Shift_JIS", path) from None


def read_dicrc(folder: str) -> dict[str, str]:
    """The settings of a dictionary folder. As in MeCab, the first line for a setting counts."""
    try:
        with open(f"{folder}/dicrc", "rb") as file:  # noqa: PTH123
            lines = [os.fsdecode(line).partition("=") for line in file]
    except OSError:
        return {}
    return {name.strip(): value.strip() for name, _, value in reversed(lines)}


def is_compiled(path: str) -> bool:
    """Whether a dictionary is binary and not CSV. The second word of the header is the format's version, 102."""
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            return file.read(8)[4:] == b"f\0\0\0"
    except OSError as error:
        raise unreadable(path, error) from error


def mapped(path: str) -> mmap.mmap:
    try:
        data = shared_map(path)
    except OSError as error:
        raise unreadable(path, error) from error
    except ValueError:  # The file is empty.
        raise _damaged(path) from None
    return data


class CompiledDictionary:
    """One memory-mapped file. Opening it reads only the header."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._data = mapped(path)
        if (size := len(self._data)) < _HEADER.size:
            raise _damaged(path)
        header = _HEADER.unpack_from(self._data)
        magic, _, _, count, lefts, rights, trie_size, tokens_size, features_size, _, charset = header
        self._tokens_at: int = _HEADER.size + trie_size
        self._features_at: int = self._tokens_at + tokens_size
        if magic ^ _MAGIC != size or self._features_at + features_size != size or tokens_size != count * _TOKEN.size:
            raise _damaged(self.path)
        self.size: int = count
        self.contexts: tuple[int, int] = lefts, rights  # the sides of the connection matrix
        self.encoding = codec_of(charset.partition(b"\0")[0].decode("ascii", "replace"), path)

    def fingerprint(self) -> str:
        return f"{self.size}:{checksum([self.path])}"

    def first_feature(self) -> str:
        return self._feature(0).decode(self.encoding, "replace")

    def records(self) -> Iterator[DicRecord]:
        """Every record but the few whose text is not valid in the dictionary's own charset."""
        for key, value in self._keys():
            first, count = divmod(value, 256)
            try:
                surface = key.decode(self.encoding)
                for index in range(first, first + count):
                    left, right, _, cost, at = _TOKEN.unpack_from(self._data, self._tokens_at + index * _TOKEN.size)
                    yield DicRecord(surface, left, right, cost, self._feature(at).decode(self.encoding))
            except UnicodeDecodeError:
                continue
            except struct.error:
                raise _damaged(self.path) from None

    def _feature(self, offset: int) -> bytes:
        start = self._features_at + offset
        return self._data[start : self._data.find(b"\0", start)]

    def _keys(self) -> Iterator[tuple[bytes, int]]:
        """The keys and values of the double array, found by climbing from all its leaves to the root at once."""
        import numpy as np

        units = np.frombuffer(self._data, "<i4", (self._tokens_at - _HEADER.size) // 4, _HEADER.size)
        base, check = units[0::2], units[1::2]
        # A unit's check is its parent's base; it lies at that base plus its byte plus one, and a leaf right at it.
        try:
            unit_with_base = np.zeros(len(base), np.int32)
            inner = np.flatnonzero(base > 0)
            unit_with_base[base[inner]] = inner
            leaves = np.flatnonzero(base < 0)
            nodes, values = unit_with_base[check[leaves]], -base[leaves] - 1
            keys = np.empty((len(nodes), 0), np.uint8)
            for length in range(1, _MAX_SURFACE_BYTES):
                if not len(nodes):
                    return
                keys = np.column_stack([(nodes - check[nodes] - 1).astype(np.uint8), keys])
                nodes = unit_with_base[check[nodes]]
                done = nodes == 0
                yield from zip(keys[done].view(f"S{length}").ravel().tolist(), values[done].tolist(), strict=True)
                nodes, values, keys = nodes[~done], values[~done], keys[~done]
        except IndexError:
            pass
        raise _damaged(self.path)


def _damaged(path: str) -> SetupError:
    return SetupError("not a compiled MeCab dictionary, or a damaged one", "Install or build it again", path)
