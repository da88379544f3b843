"""A generated ship placed and its hold found, without measuring the floors and girders."""

import numpy as np

from holdcheck.extractor.hull.options import ModelOptions
from holdcheck.extractor.hull.placing import place
from holdcheck.extractor.hull.spaces import find_spaces
from holdcheck.test_models.hold.practice import Practice

# One side and few elements keep these tests quick.
QUICK = Practice(extent="port", size_m=2.6, rows=1, openings="left out")


def placed(model, design):
    """The hull, its first whole hold, and the knuckles (n, 3) of a design that does not taper."""
    hull = place(model, ModelOptions())
    space = next(space for space in find_spaces(hull, ())[0] if not space.obstacle)
    return hull, space, np.array([(x, design.knuckle_y_m, -design.knuckle_y_m) for x in space.limits])
