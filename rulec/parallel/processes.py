"""Workers on this machine.

Each has a pipe of its own, so a death on either side is an end of file on the other. The standard pools share one
queue: they hang if a worker dies while writing to it, and their workers outlive a killed parent.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from functools import cache
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any

from rulec.errors import SetupError
from rulec.parallel import MakeJob, R


class Processes:
    def __init__(self, make_job: MakeJob[Any, Any], workers: int, *, fork: bool = False) -> None:
        self._new_process = multiprocessing.get_context("fork").Process if fork else multiprocessing.Process
        self._pipes: list[Connection] = []
        self._processes: list[BaseProcess] = []
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._couriers = ThreadPoolExecutor(workers)
        try:
            for _ in range(workers):
                self._start(make_job)
        except BaseException:
            self.close()
            raise

    def _start(self, make_job: MakeJob[Any, Any]) -> None:
        ours, theirs = multiprocessing.Pipe()
        self._pipes.append(ours)
        process = self._new_process(target=_serve, args=(make_job, theirs, self._pipes), daemon=True)
        with theirs:
            process.start()
        self._processes.append(process)
        self._idle.put(ours)

    def capacity(self) -> int:
        return len(self._processes)

    def submit(self, batch: list[Any]) -> Callable[[], Any]:
        return self._couriers.submit(self._exchange, batch).result

    def _exchange(self, batch: list[Any]) -> Any:
        pipe = self._idle.get()
        try:
            pipe.send(batch)
            result, error = pipe.recv()
        except (EOFError, OSError) as lost:
            raise SetupError(
                "a worker process died, perhaps for lack of memory", "Run it again with fewer --workers"
            ) from lost
        finally:
            self._idle.put(pipe)
        if error:
            raise error
        return result

    def close(self) -> None:
        for process in self._processes:
            process.kill()
        self._couriers.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()
        for pipe in self._pipes:
            pipe.close()


def forkable_workers(wanted: int | None) -> int:
    """`wanted`, which by default is one for each core up to 4, or 1 where forking is unsafe or forbidden."""
    if sys.platform != "linux" or threading.active_count() > 1 or multiprocessing.current_process().daemon:
        return 1
    return wanted or min(len(os.sched_getaffinity(0)), 4)  # More would add memory and save little time.


@contextmanager
def forked(tasks: Sequence[Callable[[], R]], workers: int) -> Iterator[Iterator[R]]:
    """The tasks' results in order, from copies of this process that last as long as the block. No input is pickled."""
    if workers <= 1 or not tasks:
        yield (task() for task in tasks)
        return
    with closing(Processes(lambda: lambda batch: tasks[batch[0]](), min(workers, len(tasks)), fork=True)) as pool:
        pending = [pool.submit([number]) for number in range(len(tasks))]
        yield (pending.pop(0)() for _ in tasks)


def _serve(make_job: MakeJob[Any, Any], pipe: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group, and the parent deals with it
    for parents_end in inherited:
        parents_end.close()
    job = cache(make_job)
    with suppress(EOFError, OSError):  # the parent is gone
        while True:
            batch = pipe.recv()
            try:
                pipe.send((job()(batch), None))
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                pipe.send((None, error))
