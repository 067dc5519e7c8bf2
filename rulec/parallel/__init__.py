"""An ordered, streaming map over batches of lines: in this process, on local processes or on a Dask cluster."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from typing import Any, Protocol, TypeVar

from rulec.errors import InputError

T = TypeVar("T")
R = TypeVar("R")

MakeJob = Callable[[], Callable[[list[T]], R]]
"""Picklable, such as `partial(SomeClass, path)`. It makes the function of a batch, with whatever state that needs."""

BATCH_SIZE = 40_000
"""Characters: about a tenth of a second of linking, so that sending a batch costs little beside doing it."""

MAX_WORKERS = 256


class WorkerPool(Protocol):
    def submit(self, batch: list[Any]) -> Callable[[], Any]:
        """Start on a batch. Calling what comes back waits for the result."""

    def capacity(self) -> int:
        """How many batches are worked on at once."""

    def close(self) -> None:
        """Stop at once, dropping unfinished work."""


def map_batches(
    make_job: MakeJob[T, R],
    items: Iterable[T],
    *,
    workers: int = 1,
    scheduler: str | None = None,
    size: Callable[[Any], int] = len,
    batch_size: int = BATCH_SIZE,
) -> Generator[R, None, None]:
    """Yield `job(batch)` for consecutive batches of `items`, in order, where `job = make_job()` once in each worker.

    The batches are the same however the work is spread. If reading `items` fails, the results of all the items
    before the fault come first. Closing the generator stops the workers.
    """
    if not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"cannot use {workers} workers", f"Give a number from 1 to {MAX_WORKERS}")
    if scheduler is not None and workers > 1:
        raise InputError("a Dask cluster has its own workers", "Give --workers or --scheduler, not both")
    batches = batched(items, size, batch_size)
    if scheduler is None and workers == 1:
        yield from map(make_job(), batches)
        return
    with closing(_open_pool(make_job, workers, scheduler)) as pool:
        yield from _in_order(pool, batches)


def _open_pool(make_job: MakeJob[T, R], workers: int, scheduler: str | None) -> WorkerPool:
    if scheduler is None:
        from rulec.parallel.processes import Processes

        return Processes(make_job, workers)
    from rulec.parallel.cluster import Cluster

    return Cluster(make_job, scheduler)


def batched(items: Iterable[T], size: Callable[[T], int], limit: int) -> Iterator[list[T]]:
    batch: list[T] = []
    filled = 0
    try:
        for item in items:
            batch.append(item)
            filled += size(item) + 1  # so that empty lines fill a batch too
            if filled >= limit:
                yield batch
                batch, filled = [], 0
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def _in_order(pool: WorkerPool, batches: Iterator[list[T]]) -> Iterator[Any]:
    pending: deque[Callable[[], Any]] = deque()
    fault = None
    while True:
        try:
            batch = next(batches, None)
        except Exception as error:
            batch, fault = None, error
        if batch is None:
            break
        pending.append(pool.submit(batch))
        # A few batches in hand for each worker keep it busy behind a slow one, and bound the memory.
        while len(pending) > 4 * pool.capacity():
            yield pending.popleft()()
    while pending:
        yield pending.popleft()()
    if fault:
        raise fault
