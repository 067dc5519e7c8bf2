"""Lists and maps of strings that are used in place, inside a memory-mapped section file."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Any, Protocol

import marisa_trie


class Sections(Protocol):
    """A section file, or a dict of sections that are yet to be written."""

    def __getitem__(self, name: str, /) -> bytes | memoryview: ...

    def __contains__(self, name: str, /) -> bool: ...

    def __iter__(self) -> Iterator[str]: ...


def pack_list(name: str, strings: Iterable[str]) -> dict[str, bytes]:
    """The sections that `StringList(file, name)` reads."""
    encoded = [string.encode() for string in strings]
    offsets = array("I", accumulate(map(len, encoded), initial=0))
    return {f"{name}.offsets": offsets.tobytes(), f"{name}.text": b"".join(encoded)}


def pack_keys_alone(name: str, keys: Iterable[str]) -> dict[str, bytes]:
    """The section that `key_trie(file, name)` reads."""
    return {f"{name}.keys": marisa_trie.Trie(sorted(set(keys)), num_tries=1).tobytes()}


def pack_map(name: str, mapping: Mapping[str, str]) -> dict[str, bytes]:
    """The sections that `StringMap(file, name)` reads. Keys must not contain NUL."""
    # One level of trie: a little larger than the default, and faster to search.
    trie = marisa_trie.Trie(sorted(mapping), num_tries=1)
    values = [""] * len(mapping)
    for key, number in trie.iteritems():
        values[number] = mapping[key]
    return {f"{name}.keys": trie.tobytes(), **pack_list(name, values)}


def key_trie(file: Sections, name: str) -> Any:
    """The trie points into the section, so `file` must outlive it."""
    return marisa_trie.Trie().map(file[f"{name}.keys"])


class StringList:
    def __init__(self, file: Sections, name: str) -> None:
        self._offsets = memoryview(file[f"{name}.offsets"]).cast("I")
        self._text = file[f"{name}.text"]

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __getitem__(self, number: int) -> str:
        return str(self._text[self._offsets[number] : self._offsets[number + 1]], "utf-8")


class StringMap:
    def __init__(self, file: Sections, name: str) -> None:
        self._buffer = file[f"{name}.keys"]  # the trie points into it
        self._keys = key_trie(file, name)
        self._values = StringList(file, name)
        self.has: Callable[[str], bool] = self._keys.__contains__

    def __len__(self) -> int:
        return len(self._values)

    def keys(self) -> list[str]:
        keys: list[str] = self._keys.keys()
        return keys

    def get(self, key: str) -> str | None:
        number = self._keys.get(key)
        return None if number is None else self._values[number]

    def items(self, prefix: str = "") -> Iterator[tuple[str, str]]:
        """The items whose keys start with `prefix`, in no set order."""
        return ((key, self._values[number]) for key, number in self._keys.iteritems(prefix))
