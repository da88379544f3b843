"""Symbols get real subscripts, and users' text does not."""

import numpy as np
import pytest
from lxml import etree

from holdcheck.plugins.plots.style import house_style, literal, new_figure, render


def drawn(text, **style):
    with house_style():
        figure = new_figure(2, 2)
        figure.text(0.5, 0.5, text, **style)
        first = render(figure)
        assert render(figure) == first
    texts = etree.fromstring(first[1]).iter("{*}text")
    return [piece.text.replace("\u00a0", " ") for piece in texts], np.asarray(figure.canvas.buffer_rgba())


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("A_f,h = 3 and τ_a, σ_F", ["A", "f,h", " = 3 and τ", "a", ", σ", "F"]),
        ("give x_m, depth_m or t_c_mm", ["give x_m, depth_m or t_c_mm"]),
        (f"S_f1 of {literal('A_1 ore')}", ["S", "f1", " of A_1 ore"]),
        (literal("A_1"), ["A_1"]),
    ],
)
def test_only_the_programs_symbols_are_parted(text, pieces):
    assert drawn(text)[0] == pieces


@pytest.mark.parametrize("style", [{"ha": "right"}, {"ha": "center", "va": "center", "rotation": 90}])
def test_a_symbol_stands_where_plain_text_would(style):
    def inked(text):
        rows, columns = np.nonzero(drawn(text, **style)[1][..., 0] < 128)
        return np.array([rows.min(), rows.max(), columns.min(), columns.max()])

    assert np.abs(inked("Head d_f = 17 m") - inked("Head df = 17 m")).max() <= 4
