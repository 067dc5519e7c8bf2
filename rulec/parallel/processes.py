"""Workers on this machine.

Each has a pipe of its own, so a death on either side is an end of file on the other. The standard pools share one
queue: they hang if a worker dies while writing to it, and their workers outlive a killed parent.
"""

from __future__ import annotations

import multiprocessing
import signal
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from rulec.errors import SetupError
from rulec.parallel import MakeJob


class Processes:
    def __init__(self, make_job: MakeJob[Any, Any], workers: int) -> None:
        self._pipes: list[Connection] = []
        self._processes: list[multiprocessing.Process] = []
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
        process = multiprocessing.Process(target=_serve, args=(make_job, theirs, self._pipes), daemon=True)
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
