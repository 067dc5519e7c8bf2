"""Workers of a Dask cluster. Dask itself gives a lost worker's batches to the others."""

from __future__ import annotations

import pickle
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from rulec.errors import InputError, SetupError, missing_extra
from rulec.parallel import MakeJob

try:
    import distributed
except ImportError as error:
    raise missing_extra("--scheduler", "dask") from error

CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 60
"""How long a cluster may be without a worker: enough for one to start or to be restarted."""


class Cluster:
    def __init__(self, make_job: MakeJob[Any, Any], address: str) -> None:
        self._address = address
        self._name = f"rulec-{uuid.uuid4().hex}"
        self._threads, self._counted = 0, float("-inf")
        self._client = _connect(address)
        try:
            with self._explained():
                self._register(_Jobs(make_job))
        except Exception as error:
            self.close()
            raise SetupError(
                f"the cluster at {address} cannot take the job ({error})",
                "Install the same version of rulec for the scheduler and every worker",
            ) from error

    def _register(self, jobs: _Jobs) -> None:
        # It fails if a worker has just died, until the scheduler notices.
        for _ in range(CONNECT_SECONDS):
            with suppress(OSError):
                self._client.register_plugin(jobs, name=self._name)
                return
            time.sleep(1)
        self._client.register_plugin(jobs, name=self._name)

    def capacity(self) -> int:
        if time.monotonic() - self._counted > 1:  # workers come and go
            with self._explained():
                self._threads = sum(self._client.nthreads().values())
            self._counted = time.monotonic()
        return self._threads

    def submit(self, batch: list[Any]) -> Callable[[], Any]:
        with self._explained(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # one very long line
            # As bytes, or Dask would search the lines for the keys of other tasks.
            future = self._client.submit(_run, self._name, pickle.dumps(batch), pure=False)
        return partial(self._result, future)

    def _result(self, future: Any) -> Any:
        staffed = time.monotonic()
        with self._explained():
            while not future.done():
                with suppress(TimeoutError):
                    future.exception(timeout=1)
                if self.capacity():
                    staffed = time.monotonic()
                elif time.monotonic() - staffed > WORKERLESS_SECONDS:
                    raise SetupError(
                        f"the cluster at {self._address} has no workers", f"Start one: dask worker {self._address}"
                    )
            result, error = future.result()
        if error:
            raise error
        return result

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except distributed.KilledWorker as error:
            raise SetupError(
                "one batch killed several Dask workers in turn", "See their logs, and give them more memory"
            ) from error
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise SetupError(
                f"lost the Dask scheduler at {self._address}", "Start the cluster again, then run it again"
            ) from error

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone, and that has been reported
            if self._client.status == "running":
                self._client.unregister_worker_plugin(self._name)
        with suppress(Exception):
            self._client.close()


def _connect(address: str) -> Any:
    example = "Give the address that `dask scheduler` printed, such as tcp://127.0.0.1:8786"
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("the scheduler's address is empty", example)
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError) as error:
        raise SetupError(f"cannot reach a Dask scheduler at {address}", example) from error


class _Jobs(distributed.WorkerPlugin):
    """Lives in every worker, late ones too, for the length of one run, and keeps a job for each of its threads."""

    def __init__(self, make_job: MakeJob[Any, Any]) -> None:
        self._make_job = make_job
        self._jobs: dict[int, Callable[[list[Any]], Any]] = {}

    def run(self, batch: list[Any]) -> Any:
        thread = threading.get_ident()
        if thread not in self._jobs:
            self._jobs[thread] = self._make_job()
        return self._jobs[thread](batch)


def _run(name: str, batch: bytes) -> tuple[Any, Exception | None]:
    """A job's error is returned, so that it is not mistaken for the cluster's, nor logged with the user's text."""
    try:
        jobs: Any = distributed.get_worker().plugins[name]
        return jobs.run(pickle.loads(batch)), None
    except Exception as error:
        return None, error
