"""The hashes of table format 2, and the open-addressing maps that are stored under them.

The compiled loop has its own `mix`, `attribute`, `rolled` and `find`.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from zlib import crc32

import xxhash

from rulec.japanese.kana import reading_key, unvoiced
from rulec.table.layout import ATTRIBUTE_BITS, SOUND_BITS

MULTIPLIER = 0x2545F4914F6CDD1D
WIDE = (1 << 62) - 1
NARROW = (1 << 31) - 1
_DOUBLING = str.maketrans("つちくき", "っっっっ")  # 一 + 回 is いっかい


def text_hash(text: str) -> int:
    """31 bits, and never 0, which stands for no key."""
    return crc32(text.encode(errors="surrogatepass")) & NARROW or 1


def row_hash(row: str) -> int:
    return xxhash.xxh3_64_intdigest(row.encode(errors="surrogatepass")) & WIDE


def sound_of(reading: str) -> int:
    """A hash that adds up over the words of a run, and ignores what changes where they meet. 0 for no reading."""
    return sum(map(_sound_of_kana, reading_key(reading))) & SOUND_BITS


@cache
def _sound_of_kana(kana: str) -> int:
    return text_hash(unvoiced(kana).translate(_DOUBLING))


def mix(first: int, second: int) -> int:
    """One 31-bit hash of two."""
    mixed = first * 0x61C88647 + second + 1
    return (((mixed ^ (mixed >> 29)) & NARROW) * 0x2C1B3C6D >> 15) & NARROW


def attribute(seed: int, value: int) -> int:
    """Never 0, which is an empty cell."""
    return mix(seed, value) & ATTRIBUTE_BITS or 1


def rolled(codes: Iterable[int], so_far: int = 0) -> int:
    """A 62-bit hash that can be continued, so that the key of a run is hashed one word at a time."""
    for code in codes:
        so_far = (so_far + code + 1) * MULTIPLIER & WIDE
    return so_far


def key_hash(key: str) -> int:
    return rolled(map(ord, key))


def pack_hashed(values: Mapping[int, int]) -> bytes:
    """Pairs of a fingerprint and a positive value, at most two thirds full. The keys are 62-bit hashes."""
    mask = (1 << (len(values) * 3 // 2).bit_length()) - 1
    pairs = array("i", bytes(8 * (mask + 1)))
    for hashed, value in values.items():
        slot = hashed >> 34 & mask
        while pairs[2 * slot + 1]:
            slot = slot + 1 & mask
        pairs[2 * slot], pairs[2 * slot + 1] = hashed >> 3 & NARROW, value
    return pairs.tobytes()


def find(pairs: Sequence[int], hashed: int) -> int:
    """The value under a hash, or 0."""
    mask = len(pairs) // 2 - 1
    for step in range(mask + 1):
        slot = (hashed >> 34) + step & mask
        if not pairs[2 * slot + 1] or pairs[2 * slot] == hashed >> 3 & NARROW:
            return pairs[2 * slot + 1]
    return 0


def pack_keys(name: str, values: Mapping[str, int]) -> dict[str, bytes]:
    """A map of string keys, and a one-hash Bloom filter of their proper prefixes that tells when to stop a run."""
    mask = (1 << (24 * len(values) + 8).bit_length()) - 1
    prefixes, hashed = bytearray((mask + 1) // 8), {}
    for key, value in values.items():
        so_far = 0
        for code in map(ord, key):
            bit = so_far >> 34 & mask
            prefixes[bit >> 3] |= 1 << (bit & 7)
            so_far = (so_far + code + 1) * MULTIPLIER & WIDE
        hashed[so_far] = value
    return {f"{name}.map": pack_hashed(hashed), f"{name}.prefixes": bytes(prefixes)}


def may_be_prefix(prefixes: bytes | memoryview, hashed: int) -> bool:
    """Whether a longer key may start with the one that has this hash, by the filter of `pack_keys`."""
    bit = hashed >> 34 & len(prefixes) * 8 - 1
    return bool(prefixes[bit >> 3] >> (bit & 7) & 1)


def integers(data: bytes | memoryview) -> memoryview:
    return memoryview(data).cast("i")
