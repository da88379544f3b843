"""Chinese, Japanese, Korean, Russian and Turkish in the PDF and the plots."""

import io
import warnings

import numpy as np
import pypdf
import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from holdcheck.plugins.plots import fonts
from holdcheck.plugins.plots.lettering import text_size
from holdcheck.plugins.plots.style import house_style, new_figure, render
from holdcheck.plugins.reports.pdf.text import BOLD, REGULAR, Setter

NAMES = ["江南散货船", "第十八 興洋丸ソーダ", "현대 벌크선", "Капитан Иванов", "Işık Buğday"]


def pdf_page(text, font):
    setter, canvas = Setter(), Canvas(file := io.BytesIO())
    canvas.setFont(font, 10)
    canvas.drawString(50, 50, setter.plain(text))
    canvas.save()
    assert not setter.substituted
    return pypdf.PdfReader(file).pages[0]


def picture(text):
    with house_style():
        figure = new_figure(2, 0.4)
        figure.text(0.05, 0.3, text, weight="bold")
    return render(figure)


@pytest.mark.parametrize("font", [REGULAR, BOLD])
@pytest.mark.parametrize("name", NAMES)
def test_a_name_can_be_read_back_from_the_pdf(name, font):
    assert pdf_page(f"M/V {name} 2", font).extract_text().strip() == f"M/V {name} 2"


def test_the_pdf_carries_the_outline_itself():
    used = [font.get_object() for font in pdf_page("一", REGULAR)["/Resources"]["/Font"].values()]
    (font,) = [font for font in used if "borrowed" in font["/BaseFont"]]
    outlines = TTFont(io.BytesIO(font["/FontDescriptor"]["/FontFile2"].get_data()))["glyf"]
    (stroke,) = [outlines[name] for name in outlines.keys() if outlines[name].numberOfContours]  # noqa: SIM118
    # The ideograph for "one" is a level stroke across most of the em.
    assert 800 < stroke.xMax - stroke.xMin <= 1000 and stroke.yMax - stroke.yMin < 150


@pytest.mark.parametrize(("one", "other"), ["船货", "ソダ", "현벌"])
def test_plots_draw_the_characters_and_not_a_box(one, other, caplog):
    with warnings.catch_warnings(action="error"):
        (first, svg), (second, _) = picture(one), picture(other)
    assert not np.array_equal(*(np.asarray(Image.open(io.BytesIO(png))) for png in (first, second)))
    assert one.encode() in svg and not caplog.records


def test_an_ideograph_is_one_em_wide():
    assert text_size("江南散货船", 10)[0] == pytest.approx(50, abs=0.1)


def test_no_font_is_looked_for_until_one_is_needed(monkeypatch):
    monkeypatch.setattr(fonts, "_candidates", lambda _: pytest.fail("looked for a font"))
    assert b"<text" in picture("ρ = 3 t/m³, Иванов, Işık")[1]
    assert "Иванов" in pdf_page("ρ = 3 t/m³, Иванов, Işık", REGULAR).extract_text()
