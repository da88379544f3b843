"""W_least never exceeds the real ship's W, a model that misleads is named, and a faithful one is not.

`python -m sweeps.habits SEED`, from the folder `tests`, shows a failure in detail.
"""

import pytest

from support.honesty import judged
from support.random_ships import random_real_case

# Those of the first sixty that have the fewest elements, for speed.
FAITHFUL, MISLEADING = (7, 25, 55), (2, 15, 42, 53)


@pytest.mark.parametrize("seed", FAITHFUL + MISLEADING)
def test_random_ships_modelled_with_random_habits(seed):
    case = random_real_case(seed)
    assert case.faithful == (seed in FAITHFUL)
    assert judged(case)[0] == {}, case.edits
