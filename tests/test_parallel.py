import itertools
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
from functools import partial

import pytest

from rulec.errors import InputError, SetupError
from rulec.parallel import map_batches
from tests.cluster import ROOT, running_cluster
from tests.parallel_jobs import Shout, refuse

LINES = [f"line {number}" if number % 7 else "" for number in range(300)]
SHOUTED = [line.upper() for line in LINES]


def lines_of(results):
    return [line for _, lines in results for line in lines]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("dask")) as cluster:
        yield cluster


@pytest.fixture(params=["here", "processes", "cluster"])
def spread(request):
    if request.param == "cluster":
        return partial(map_batches, batch_size=50, scheduler=request.getfixturevalue("cluster").address)
    return partial(map_batches, batch_size=50, workers=1 if request.param == "here" else 2)


def test_order_is_kept_and_each_worker_makes_one_job(spread):
    results = list(spread(partial(Shout, 0.005), LINES))
    assert lines_of(results) == SHOUTED
    jobs = {job for job, _ in results}
    assert len(jobs) == len({pid for pid, _ in jobs}) == (1 if spread.keywords.get("workers") == 1 else 2)
    assert not multiprocessing.active_children()


def test_no_input_gives_no_result(spread):
    assert list(spread(Shout, [])) == []


def test_endless_input_is_read_only_a_little_ahead(spread):
    numbers = itertools.count()
    results = spread(Shout, ("" for _ in numbers))
    assert next(results)[1] == [""] * 50
    results.close()
    assert next(numbers) <= 500
    assert not multiprocessing.active_children()


def test_errors_come_back_intact(spread):
    with pytest.raises(InputError) as caught:
        list(spread(Shout, [*LINES, "bad"]))
    assert str(caught.value) == "in.txt:7: a bad line. Mend it."
    with pytest.raises(InputError, match="no table"):
        list(spread(refuse, LINES))


def test_every_line_before_an_input_error_is_done(spread):
    def reader():
        yield from LINES
        raise InputError("cut short")

    results = []
    with pytest.raises(InputError, match="cut short"):
        for result in spread(Shout, reader()):
            results.append(result)
    assert lines_of(results) == SHOUTED


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": 2, "scheduler": "tcp://127.0.0.1:1"}])
def test_impossible_options_are_refused(options):
    with pytest.raises(InputError, match="workers"):
        list(map_batches(Shout, LINES, **options))


def test_a_dead_process_is_one_message():
    with pytest.raises(SetupError, match="a worker process died"):
        list(map_batches(Shout, [*LINES, "fatal", *LINES], workers=2, batch_size=50))
    assert not multiprocessing.active_children()


ENDLESS = """
import itertools, multiprocessing, signal, sys
from rulec.parallel import map_batches
from tests.parallel_jobs import Shout
signal.signal(signal.SIGINT, signal.default_int_handler)
multiprocessing.set_start_method(sys.argv[1])
try:
    for (pid, _), _ in map_batches(Shout, itertools.repeat("line"), workers=2):
        print(pid, flush=True)
except (KeyboardInterrupt, BrokenPipeError):
    sys.stdout = None
"""


@pytest.mark.parametrize("start", ["fork", "spawn"])
@pytest.mark.parametrize("ending", ["ctrl-c", "closed pipe", "killed"])
def test_a_run_that_is_stopped_leaves_no_process_and_no_noise(start, ending):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", ENDLESS, start], cwd=ROOT, start_new_session=True, **pipes) as parent:
        workers = set()
        while len(workers) < 2:
            workers.add(int(parent.stdout.readline()))
        if ending == "ctrl-c":
            os.killpg(parent.pid, signal.SIGINT)
        elif ending == "killed":
            parent.kill()
        else:
            parent.stdout.close()
        # The workers share standard error, so it ends only when the last of them has.
        assert parent.stderr.read() == b""


def test_one_worker_imports_no_pool():
    code = "import sys, rulec.parallel as p; list(p.map_batches(lambda: len, 'ab')); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"multiprocessing", "concurrent", "distributed"} & set(modules)


def test_an_unreachable_scheduler_is_one_message(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("rulec.parallel.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(SetupError, match="cannot reach a Dask scheduler"):
            list(map_batches(Shout, LINES, scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}"))


def test_a_cluster_that_falls_apart(tmp_path, monkeypatch):
    with running_cluster(tmp_path) as cluster:
        spread = partial(map_batches, partial(Shout, 0.02), LINES, batch_size=50, scheduler=cluster.address)
        results = spread()
        early = list(itertools.islice(results, 10))
        assert len({job for job, _ in early}) == 2
        cluster.workers[0].kill()
        assert lines_of([*early, *results]) == SHOUTED

        cluster.workers[1].kill()
        with monkeypatch.context() as patch, pytest.raises(SetupError, match="has no workers"):
            patch.setattr("rulec.parallel.cluster.WORKERLESS_SECONDS", 0)
            list(spread())

        def lines_then_a_crash():
            yield from LINES[:3]
            cluster.scheduler.kill()
            yield from LINES

        monkeypatch.setattr("rulec.parallel.cluster.CONNECT_SECONDS", 2)
        with pytest.raises(SetupError, match="lost the Dask scheduler"):
            list(map_batches(Shout, lines_then_a_crash(), batch_size=50, scheduler=cluster.address))
