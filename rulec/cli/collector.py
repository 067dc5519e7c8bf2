"""Keeping Python's cycle collector off the linker's caches, and the allocator off its buffers."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def caches_spared() -> Iterator[None]:
    """They are millions of small objects, none of them garbage. Visiting them, then again at exit, takes a second."""
    gc.set_threshold(10_000_000)
    # Once glibc has freed a block this large, it reuses the memory of each batch instead of returning it to the kernel.
    bytes(16 << 20)
    try:
        yield
    finally:
        gc.freeze()
