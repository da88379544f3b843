import threading
from contextvars import ContextVar

import pytest

from holdcheck.calc import threads
from holdcheck.calc.threads import cores, in_threads


@pytest.fixture
def three_cores(monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 3)


def test_results_keep_their_order_when_a_later_item_ends_first(three_cores):
    second_done = threading.Event()

    def work(item):
        if item == 0:
            assert second_done.wait(30)
        second_done.set()
        return item * item

    assert list(in_threads(work, range(20))) == [item * item for item in range(20)]


def test_the_error_is_that_of_the_first_bad_item(three_cores):
    with pytest.raises(ValueError, match="'first'"):
        list(in_threads(int, ["1", "first", "second", "4"]))


def test_the_work_sees_the_context_of_its_caller(three_cores):
    setting = ContextVar("setting", default="none")
    setting.set("cp932")
    assert list(in_threads(lambda _: setting.get(), range(2))) == ["cp932"] * 2


@pytest.mark.parametrize("limit", ["1", "0"])
def test_one_core_starts_no_thread(monkeypatch, limit):
    monkeypatch.setenv("HOLDCHECK_CORES", limit)
    assert cores() == 1
    assert set(in_threads(lambda _: threading.get_ident(), range(3))) == {threading.get_ident()}
