"""What the direct calculation adds to the drawings: the colours of utilisation, and a web's shear stress."""

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize

from ....calc.hold.direct import HoldDirect, WebShear
from ....extractor.hold.webs.web import Web
from ....extractor.model import Floats
from ..pen import Pen

# The corner of an opening has a peak that depends on the mesh. It must not take the whole scale.
_TOP_PERCENTILE = 99.5
STRESS_LABEL = "shear stress in the mesh at the rule's Z (N/mm²)"
UTILISATION_LABEL = "utilisation: shear force at the rule's Z over the end's strength"


def utilisation_scale(direct: HoldDirect) -> ScalarMappable:
    """Cool and pale below 1, and warm above it, so that the ends that yield before Z stand out."""
    used = [end.utilisation for end in direct.ends if np.isfinite(end.utilisation)]
    low, high = np.floor(10 * min([0.9, *used])) / 10, np.ceil(10 * max([1.1, *used])) / 10
    one = (1 - low) / (high - low)
    stops = [(0, "#f4f8fb"), (one, "#a9c4d8"), (one, "#ffd98a"), ((one + 1) / 2, "#f0742b"), (1, "#8c0021")]
    return ScalarMappable(
        Normalize(low, high, clip=True), LinearSegmentedColormap.from_list("utilisation", stops)
    )


def stress_scale(shear: WebShear) -> ScalarMappable:
    """One scale for all the webs of a hold."""
    top = 10 * np.ceil(np.percentile(shear.stress_mpa, _TOP_PERCENTILE) / 10)
    return ScalarMappable(Normalize(0, max(top, 10), clip=True), matplotlib.colormaps["viridis"])


def web_stress(web: Web, shear: WebShear) -> Floats:
    """The stress in each of a web's elements, in N/mm²; NaN in one that was not solved."""
    order = np.argsort(shear.element_ids)
    found = order[np.searchsorted(shear.element_ids, web.elements.ids, sorter=order).clip(max=len(order) - 1)]
    return np.where(shear.element_ids[found] == web.elements.ids, shear.stress_mpa[found], np.nan)


def paint_stress(pen: Pen, web: Web, shear: WebShear) -> None:
    """Colour a web's elements, over its plates."""
    stress = web_stress(web, shear)
    solved = ~np.isnan(stress)
    colours = stress_scale(shear).to_rgba(stress[solved])
    # As an image in the SVG, whose size would otherwise grow with the mesh.
    elements = PolyCollection(
        list(web.elements.corners[solved]),
        facecolors=colours,
        antialiased=False,
        linewidths=0,
        zorder=1.5,
        rasterized=True,
    )
    pen.axes.add_collection(elements, autolim=False)
