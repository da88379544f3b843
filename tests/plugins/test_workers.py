"""Work that is shared out gives what it gives on one core, whatever becomes of a worker."""

import os
import subprocess
import sys
import time
from functools import partial

import pytest

from holdcheck.plugins.plots.hold.drawing_set import picture_tasks
from holdcheck.plugins.workers import Task, Workers, spare_cores

from support.report_cases import typed_result


def run_in_a_worker(tasks, folder, module="os"):
    with Workers(module, 1) as workers:
        return leave_to(workers, tasks, folder / "last")


def leave_to(workers, tasks, last):
    """This process waits until the worker has done its last task."""

    def wait():
        for _ in range(6000):
            if last.exists():
                return
            time.sleep(0.01)

    return workers.run([Task(wait, stays=True), *tasks, Task(last.touch)])[1:-1]


def test_a_worker_that_came_too_late_for_one_run_serves_the_next_ones(tmp_path):
    with Workers("os", 1) as workers:
        assert workers.run([Task(partial(abs, -1))]) == [1]
        pid, power = leave_to(workers, [Task(os.getpid), Task(partial(pow, 2, 3))], tmp_path / "second")
        assert pid != os.getpid() and power == 8
        assert leave_to(workers, [Task(os.getpid)], tmp_path / "third") == [pid]


def test_results_keep_their_order_and_a_print_does_no_harm(tmp_path):
    tasks = [Task(os.getpid), Task(partial(print, "noise")), *(Task(partial(pow, 2, n)) for n in range(4))]
    pid, _, *powers = run_in_a_worker(tasks, tmp_path)
    assert pid != os.getpid() and powers == [1, 2, 4, 8]


def test_a_worker_draws_the_same_bytes(tmp_path):
    plan = picture_tasks(typed_result())[1]
    assert run_in_a_worker([plan], tmp_path) == [plan.work()]


@pytest.mark.parametrize(("module", "work"), [("no_such_module", partial(abs, -1)), ("os", lambda: 1)])
def test_what_a_worker_cannot_do_is_done_here(module, work):
    with Workers(module, 2) as workers:
        assert workers.run([Task(work)] * 3) == [1, 1, 1]


def test_an_error_in_a_task_reaches_the_caller():
    with Workers("os", 1) as workers, pytest.raises(ZeroDivisionError):
        workers.run([Task(partial(divmod, 1, 0))])


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    (tmp_path / "script.py").write_text(
        "import os, time\nfrom holdcheck.plugins.workers import Task, Workers\nopen('runs', 'a').write('x')\n"
        "with Workers('os', 2) as workers:\n    workers.run([Task(os.getpid), Task(lambda: time.sleep(0.5), True)])\n"
    )
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)
    assert (tmp_path / "runs").read_text() == "x"


def test_no_worker_starts_on_one_core_or_inside_another_program(monkeypatch):
    monkeypatch.setenv("HOLDCHECK_CORES", "1")
    assert spare_cores() == 0
    monkeypatch.delenv("HOLDCHECK_CORES")
    monkeypatch.setattr(sys, "executable", "/opt/preprocessor/bin/preprocessor")
    assert spare_cores() == 0


@pytest.mark.skipif(sys.platform == "win32", reason="It has no such signal.")
def test_a_dead_worker_does_not_end_a_program_in_which_gmsh_has_reset_the_signals():
    script = (
        "import functools, signal, time\nfrom holdcheck.plugins.workers import Task, Workers\n"
        "signal.signal(signal.SIGPIPE, signal.SIG_DFL)\nwith Workers('no_such_module', 1) as workers:\n"
        "    workers.run([Task(functools.partial(len, bytes(10**6))), Task(lambda: time.sleep(0.5), True)])\n"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
