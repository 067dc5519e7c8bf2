"""A real Dask scheduler and workers on the loopback interface. Use `with running_cluster(folder) as cluster:`."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]  # without nannies, so a killed one stays dead


@contextmanager
def running_cluster(folder, workers=2):
    distributed = pytest.importorskip("distributed")
    processes = []

    def start(*arguments):
        # From the project's root, so that the cluster can import jobs from `tests`.
        with (folder / f"dask-{len(processes)}.log").open("w") as log:
            command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
            processes.append(subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log))

    try:
        contact = folder / "scheduler.json"
        start("scheduler", "--port", 0, "--scheduler-file", contact)
        for _ in range(workers):
            start("worker", "--scheduler-file", contact, "--nthreads", 1, "--no-nanny", "--local-directory", folder)
        address = _wait_for_address(contact, processes[0])
        if workers:
            with distributed.Client(address, set_as_default=False) as client:
                client.wait_for_workers(workers, timeout=120)
        yield Cluster(address, processes[0], processes[1:])
    finally:
        for process in processes:
            process.kill()
            process.wait()


def _wait_for_address(contact, scheduler):
    deadline = time.monotonic() + 120
    while scheduler.poll() is None and time.monotonic() < deadline:
        try:
            return json.loads(contact.read_text())["address"]
        except (FileNotFoundError, json.JSONDecodeError):
            time.sleep(0.1)
    pytest.fail(f"the Dask scheduler did not start: see the logs in {contact.parent}")
