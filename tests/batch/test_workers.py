import os
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from fragrules import FragrulesError, batch
from fragrules.batch import workers
from tests.batch.studies import FLAGS, OPTIONS


def tables(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.tsv")}


def dies(marker, times):
    """A task that ends its process the first few times. Workers need not import it."""
    code = (
        "import os, pathlib\n"
        f"marker = pathlib.Path({str(marker)!r})\n"
        "seen = marker.read_text() if marker.exists() else ''\n"
        "marker.write_text(seen + 'x')\n"
        f"if len(seen) < {times}: os._exit(1)"
    )
    return partial(exec, code, {})


def test_a_killed_command_resumes_in_parallel_with_the_same_bytes(cli, sheet, written, tmp_path):
    arguments = ["batch", str(sheet), "-o", str(tmp_path), "--jobs", "2", "--no-report", *FLAGS]
    first = psutil.Popen([sys.executable, "-m", "fragrules", *arguments], stderr=subprocess.DEVNULL)
    while not list(tmp_path.glob("store/peaks/*/entry.json")) and first.poll() is None:
        time.sleep(0.01)
    children = first.children()
    first.kill()
    first.wait()
    assert children and not (tmp_path / "features.tsv").exists()

    done = cli(*arguments)
    assert done.returncode == 0
    assert "runs came from the store" in done.stdout
    assert tables(tmp_path) == tables(written)
    alive = [child for child in children if child.is_running()]
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)


def test_a_corrupt_run_is_named_and_the_rest_finish(cli, sheet, store, study, tmp_path):
    runs = sheet.parent / "runs"
    (tmp_path / "cut.mzML").write_bytes((runs / "low.mzML").read_bytes()[:50_000])
    given = (runs / "low.mzML", tmp_path / "cut.mzML", runs / "pool1.mzML")
    done = cli("batch", *given, "-o", tmp_path, "--export", "mztab", "--no-report", *FLAGS)
    assert done.returncode == 1
    assert "sample cut failed" in done.stderr and "truncated" in done.stderr
    assert (tmp_path / "features.tsv").read_text().splitlines()[0].endswith("\tlow\tpool1")
    assert (tmp_path / "results.mztab").exists()
    with pytest.raises(FragrulesError, match="no run could be processed; cut"):
        batch.process(tmp_path / "cut.mzML", **OPTIONS)


def test_a_lost_process_costs_a_retry_and_a_deadly_task_only_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "ATTEMPTS", 2)
    pool = workers.start_workers(2, None)
    try:
        found = dict(pool.run([dies(tmp_path / "a", 1), dies(tmp_path / "b", 99), os.getpid]))
    finally:
        pool.close()
    assert found[0] is None and (tmp_path / "a").read_text() == "xx"
    assert "lost" in found[1].cause
    assert found[2] != os.getpid()


def test_a_worker_of_another_version_refuses():
    assert "needs 0.0.0" in workers.attempt(int, "0.0.0").cause


def test_a_cluster_gives_the_same_bytes_and_outlives_a_worker(sheet, written, tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", scheduler_port=0,
        dashboard_address=None, worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path / "dask"), silence_logs=50,
    ) as cluster:  # fmt: skip
        address = cluster.scheduler_address
        ours = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [s for process in ours for s in process.net_connections() if s.status == "LISTEN"]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        result = batch.process(sheet, store=tmp_path / "store", scheduler=address, **OPTIONS)
        remote = workers.start_workers(1, address)
        try:
            assert list(remote.run([dies(tmp_path / "a", 1)])) == [(0, None)]
        finally:
            remote.close()
    result.write(tmp_path / "out", report=False)
    assert tables(tmp_path / "out") == tables(written)
    assert (tmp_path / "a").read_text() == "xx"


def test_a_scheduler_that_does_not_answer_is_one_message(monkeypatch):
    import socket

    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(FragrulesError, match="no dask scheduler answers"):
            workers.start_workers(1, f"tcp://127.0.0.1:{unused.getsockname()[1]}")


def test_a_worker_keeps_to_its_share_of_threads(monkeypatch):
    monkeypatch.setenv("FRAGRULES_THREADS", "3")
    monkeypatch.setenv("POLARS_MAX_THREADS", "7")
    processes = workers.Processes(3)
    try:
        assert list(processes.run([partial(eval, "__import__('polars').thread_pool_size()")])) == [
            (0, 1)
        ]
    finally:
        processes.close()
    assert (os.environ["FRAGRULES_THREADS"], os.environ["POLARS_MAX_THREADS"]) == ("3", "7")


@pytest.mark.parametrize(
    ("megabytes", "jobs"),
    [([20] * 10, 1), ([200] * 3, 3), ([200] * 40, 7), ([1000] * 40, 2), ([4000] * 2, 1)],
)
def test_as_many_jobs_as_pay_and_fit(tmp_path, monkeypatch, megabytes, jobs):
    monkeypatch.setenv("FRAGRULES_THREADS", "8")
    for name in ("BYTES_PER_JOB", "WORKER_BYTES", "MOST_BYTES"):
        monkeypatch.setattr(workers, name, getattr(workers, name) >> 20)
    runs = [tmp_path / f"{row}.mzML" for row in range(len(megabytes))]
    for run, size in zip(runs, megabytes, strict=True):
        run.write_bytes(bytes(size))
    assert workers.fitting_jobs(runs) == jobs
