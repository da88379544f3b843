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
