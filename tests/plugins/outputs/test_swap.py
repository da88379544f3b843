"""Nothing that was in the output folder is lost, and an interruption at any step leaves one whole run."""

import itertools
import json
import logging
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from typer.testing import CliRunner

from holdcheck import HoldcheckError
from holdcheck.plugins.cli.program import app
from holdcheck.plugins.outputs.folder import publish
from holdcheck.plugins.outputs.ledger import EXTRAS, LEDGER
from holdcheck.plugins.outputs.replacing import write_bytes, write_together
from holdcheck.plugins.outputs.swap import STAGING, claimed


def run(subject, model, mark, *names):
    result = {"schema_version": 1, "program_version": "1", "inputs": [{"name": model}], subject: mark}
    return {"result.json": json.dumps(result).encode(), **{name: f"{mark} {name}".encode() for name in names}}


HOLD = run("holds", "hold.bdf", 1, "report.pdf", "calculation.xlsx", "plots/a.png")
AGAIN = run("holds", "hold.bdf", 2, "report.pdf", "report.html", "plots/b.png")
COVER = run("cover", "cover.bdf", 3, "report.pdf", "report.html", "plots/a.png")


def tree(folder):
    """Every file, hidden ones too, and every empty folder."""
    paths = [path for path in folder.rglob("*") if path.is_file() or not any(path.iterdir())]
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in paths}


def visible(folder):
    return {name: data for name, data in tree(folder).items() if not name.endswith((LEDGER, EXTRAS))}


def under(subfolder, files):
    return {f"{subfolder}/{name}": data for name, data in files.items()}


def test_another_jobs_results_are_moved_aside_whole(tmp_path, caplog):
    caplog.set_level(logging.INFO, "holdcheck.files")
    other_ship = run("holds", "sister.bdf", 4)
    for files in (HOLD, COVER, AGAIN, other_ship):
        publish(tmp_path, files)
    kept = under("earlier-hold", HOLD) | under("earlier-cover", COVER) | under("earlier-hold-2", AGAIN)
    assert visible(tmp_path) == other_ship | kept
    assert f"hold results of hold.bdf were moved to {tmp_path / 'earlier-hold'}." in caplog.messages[0]


def test_the_same_job_replaces_its_results(tmp_path):
    for files in (run("holds", "hold.bdf", 0), HOLD, AGAIN):
        publish(tmp_path, files)
    assert visible(tmp_path) == AGAIN


def test_the_terminal_says_where_the_users_file_went(tmp_path):
    (tmp_path / "result.json").write_bytes(b"mine")
    holds = Path(__file__).parents[2] / "stored" / "holds-1.toml"
    said = CliRunner().invoke(app, ["assess", str(holds), "--no-plots", "--out", str(tmp_path)]).output
    assert (tmp_path / "result.earlier.json").read_bytes() == b"mine"
    assert "result.earlier.json" in said.splitlines()[-1]


def test_exports_and_advice_replace_only_their_own_files(tmp_path):
    publish(tmp_path, HOLD)
    (tmp_path / "advice.png").write_bytes(b"mine")
    for files in ({"advice.png": b"1"}, {"holdcheck.vtu": b"2"}, {"advice.png": b"3"}):
        write_together(tmp_path, files)
    assert visible(tmp_path) == HOLD | {
        "advice.png": b"3",
        "holdcheck.vtu": b"2",
        "advice.earlier.png": b"mine",
    }


def prepared(folder):
    shutil.rmtree(folder, ignore_errors=True)
    publish(folder, HOLD)
    (folder / "report.html").write_bytes(b"mine")
    (folder / "calculation.xlsx").write_bytes(b"signed")
    return tree(folder)


class Killed(BaseException):
    """After this, nothing more reaches the disk."""


def interrupted(step, fault, action):
    """Run the action with a fault before or after one of its changes to the disk. False if it has fewer steps."""
    steps, hit = itertools.count(), []

    def check():
        if next(steps) == step or (hit and fault is Killed):
            hit.append(True)
            raise fault

    def guarded(real):
        def call(*arguments, **options):
            check()
            real(*arguments, **options)
            check()

        return call

    with pytest.MonkeyPatch.context() as patch:
        for owner, name in [
            (Path, "write_bytes"),
            *((os, n) for n in ("rename", "unlink", "rmdir", "mkdir")),
        ]:
            patch.setattr(owner, name, guarded(getattr(owner, name)))
        try:
            action()
        except (fault, HoldcheckError):
            assert hit
    return bool(hit)


def mend(folder):
    with claimed(folder):
        pass


@pytest.mark.parametrize("files", [AGAIN, COVER], ids=["same job", "another job"])
@pytest.mark.parametrize("fault", [KeyboardInterrupt, PermissionError, Killed])
def test_an_interruption_at_any_step_leaves_one_whole_run(tmp_path, files, fault):
    folder = tmp_path / "out"
    before = prepared(folder)
    publish(folder, files)
    after, outcomes = tree(folder), set()
    for step in itertools.count():
        prepared(folder)
        if not interrupted(step, fault, lambda: publish(folder, files)):
            break
        left = {name: data for name, data in tree(folder).items() if data and not name.startswith(STAGING)}
        assert "result.json" not in left or left in (before, after)
        if fault is not KeyboardInterrupt:
            mend(folder)
        assert tree(folder) in (before, after), step
        outcomes.add(tree(folder) == after)
    assert outcomes == {False, True}


def killed_before_the_last_move(folder):
    for step in itertools.count():
        before = prepared(folder)
        assert interrupted(step, Killed, lambda: publish(folder, COVER))
        if (folder / "earlier-hold" / LEDGER).exists() and (folder / LEDGER).exists():
            break
    return before


def test_mending_can_be_interrupted_too(tmp_path):
    before, folder = killed_before_the_last_move(tmp_path / "killed"), tmp_path / "out"
    for step in itertools.count():
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(tmp_path / "killed", folder)
        if not interrupted(step, Killed, lambda: mend(folder)):
            break
        mend(folder)
        assert tree(folder) == before, step
    assert step > 20


def test_a_file_changed_after_a_kill_is_kept(tmp_path):
    before = killed_before_the_last_move(folder := tmp_path / "out")
    (folder / "report.pdf").write_bytes(b"annotated")
    mend(folder)
    assert tree(folder) == before | {"report.earlier.pdf": b"annotated"}


def test_a_plan_moves_nothing_outside_the_folder(tmp_path):
    (tmp_path / "model.bdf").write_bytes(b"GRID")
    (tmp_path / "out" / STAGING).mkdir(parents=True)
    (tmp_path / "out" / STAGING / "plan.json").write_text(json.dumps([[f"{STAGING}/a", "../model.bdf", ""]]))
    publish(tmp_path / "out", HOLD)
    assert visible(tmp_path) == {"model.bdf": b"GRID"} | under("out", HOLD)


def test_runs_at_the_same_time_take_turns(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda files: publish(tmp_path, files), [HOLD, AGAIN] * 4))
    assert visible(tmp_path) in (HOLD, AGAIN)


def test_a_scratch_file_that_a_kill_left_is_removed(tmp_path):
    (tmp_path / ".0123abcd.ship[1].toml").write_bytes(b"half")
    write_bytes(tmp_path / "ship[1].toml", b"whole")
    assert tree(tmp_path) == {"ship[1].toml": b"whole"}
