import os

# The tests run side by side, so that threads and workers of their own would only slow them. Set before numpy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("HOLDCHECK_CORES", "1")

import pytest
from hypothesis import settings

from holdcheck.extractor.gmsh_session import GmshMissing

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """gmsh needs system libraries that pip cannot install. Without them its tests are skipped, with the cure."""
    try:
        return (yield)
    except GmshMissing as error:
        pytest.skip(str(error))


pytest_runtest_setup = pytest_runtest_call
