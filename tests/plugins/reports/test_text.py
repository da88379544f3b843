"""What the page and the PDF say."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from holdcheck.calc.hold.rules import Ship
from holdcheck.calc.messages import Notice
from holdcheck.plugins.reports.document import (
    Document,
    Facts,
    Formulas,
    Notices,
    Paragraph,
    Row,
    Section,
    Symbols,
    Table,
    Verdict,
    id_ranges,
)
from holdcheck.plugins.reports.hold import front
from holdcheck.plugins.reports.hold.report import describe
from holdcheck.plugins.reports.hold.scene.view import scene_of
from holdcheck.plugins.reports.hold.verdict import verdict
from holdcheck.plugins.reports.html import to_html
from holdcheck.plugins.reports.three_js import three_js
from holdcheck.plugins.results.hold import evaluate
from holdcheck.version import VERSION

from support.report_cases import (
    CARGOES,
    CHECKSUM,
    SHIP_NAME,
    blocks_of,
    modelled_result,
    page_tree,
    pdf_pages,
    typed_hold,
    typed_result,
)


def short_document(*blocks, subject="Ship"):
    return Document("Title", subject, Verdict("", "Headline"), [], [Section("One", blocks)], "1.0")


@pytest.fixture(scope="module")
def result():
    return typed_result(loads={3: 4000})


@pytest.fixture(scope="module")
def pages(result):
    return pdf_pages(describe(result))


def test_the_pdf_opens_with_the_verdict_and_w_rounded_down(result, pages):
    cargo = result.holds[0].cargoes[0]
    opening = pages[0].split("Contents")[0]
    assert "PASS" in opening and "gross, as given" in opening
    assert f"{cargo.V_m3:.0f} {int(cargo.W_t)} " in opening
    assert all(name in opening for name in (SHIP_NAME, *(cargo.name for cargo in CARGOES)))


def test_the_pdf_is_paginated_for_signing(pages):
    for number, text in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in text
        assert f"holdcheck {VERSION}" in text and CHECKSUM[:12] in text and SHIP_NAME in text
    assert all(text in pages[-1] for text in (CHECKSUM, "<b>holds</b>.toml", "Checked by", "Signature"))
    assert f"Record and signatures {len(pages)}" in pages[0]


def test_text_that_the_font_lacks_is_shown_and_explained(pages):
    text = pdf_pages(short_document(subject="Ore 船 א"))[0]
    assert "Ore 船 [U+05D0]" in text and "cannot print" in text
    assert "cannot print" not in pages[0]


def test_text_longer_than_a_page_is_printed_whole():
    long = "word " * 2500 + "end"
    blocks = [
        Table(("a", "b"), [Row(("x" * 400, long))]),
        Facts([("a", long)]),
        Notices([Notice("code", long)]),
    ]
    text = " ".join(pdf_pages(short_document(*blocks, subject="name " * 500)))
    assert (text.count("word"), text.count("end")) == (3 * 2500, 3)


def test_names_stay_text_in_the_page(result):
    tree = page_tree(describe(result))
    assert not tree.xpath("//i | //script | //td/b")
    assert tree.findtext(".//title").startswith(SHIP_NAME)
    assert {cargo.name for cargo in CARGOES} | {CHECKSUM} <= {cell.text_content() for cell in tree.iter("td")}


@settings(max_examples=15)
@given(st.text(st.sampled_from(list("<>&\"'_^2/ib=$;#x \n\x00\u202e\ud800Жş船")), min_size=1, max_size=20))
def test_any_name_can_be_set(name):
    document = short_document(Paragraph(name), Table((name,), [Row((name,))], caption=name), subject=name)
    expected = re.sub("[\x00\u202e\ud800]", lambda found: f"[U+{ord(found[0]):04X}]", name)
    assert page_tree(document).find_class("subject")[0].text_content().strip() == expected.strip()
    assert "".join(expected.split()) in "".join(pdf_pages(document)[0].split())


def test_only_symbols_are_typeset():
    page = to_html(
        short_document(Paragraph(Symbols("A_DB,h < σ_F^0.6, S_f1, x")), Paragraph("ore_fines^2"))
    ).decode()
    assert "A<sub>DB,h</sub> &lt; σ<sub>F</sub><sup>0.6</sup>, S<sub>f1</sub>, x" in page
    assert "ore_fines^2" in page


@pytest.mark.parametrize(
    ("case", "tone", "words"),
    [
        (lambda: typed_result(), "", "none passes or fails"),
        (lambda: typed_result(loads={3: 4000}), "pass", "PASS"),
        (lambda: typed_result(typed_hold(design_mass_t=3000), loads={3: 3000.2}), "fail", "excess is 1 t"),
        (lambda: typed_result(loads={3: 4000, 4: 100}), "warn", "hold 4 were not checked"),
        (
            lambda: typed_result(typed_hold(manholes=False), loads={3: 4000}),
            "pass",
            "also within the least W",
        ),
        (lambda: typed_result(typed_hold(manholes=False)), "warn", "W is an UPPER BOUND"),
        (lambda: typed_result(loads={3: 4000}, csr=True), "warn", "does not apply"),
        (
            lambda: evaluate(
                [typed_hold()], Ship(), CARGOES, notices=[Notice("thin-patch", "", severity="high")]
            ),
            "warn",
            "too high",
        ),
    ],
)
def test_the_verdict_is_green_only_without_doubt(case, tone, words):
    found = verdict(case())
    assert found.tone == tone and words in f"{found.headline} {found.detail}"


def test_only_the_hold_without_manholes_is_an_upper_bound():
    table = front.summary(typed_result(typed_hold(1, manholes=False), typed_hold(11)))[0]
    assert table.headings[3:] == ("Hold 1\nUPPER BOUND", "Hold 11")


def test_the_numbers_put_in_give_the_value_printed(result):
    steps = [
        s
        for block in blocks_of(describe(result).sections)
        if isinstance(block, Formulas)
        for s in block.steps
    ]
    worked = [step for step in steps if step.numbers]
    assert {"S_f1", "S_g2", "τ_a, mean", "C_h", "A_DB,e", "Z", "X1", "X2", "V", "W"} <= {
        s.symbol for s in worked
    }
    assert all(step.clause.startswith("UR S20.") for step in steps)
    for step in worked:
        sum_ = step.numbers.replace("×", "*").replace("−", "-").replace("^", "**").replace("√3", "(3**0.5)")
        assert eval(sum_) == pytest.approx(step.value, rel=5e-5), step


def test_like_ends_share_a_working_and_unlike_ones_do_not():
    document = describe(typed_result(typed_hold(outer_mm=11.0)))
    captions = [block.caption for block in blocks_of(document.sections) if isinstance(block, Formulas)]
    assert "F1, F4 (both ends): at the support" in captions
    assert "F2 (port end): through the opening" in captions


def test_every_member_has_a_table_and_the_rest_a_reason():
    result = modelled_result()
    tables = {b.caption: b for b in blocks_of(describe(result).sections) if isinstance(b, Table)}
    hold = result.holds[0]
    cuts = [caption for caption, table in tables.items() if "Strip" in table.headings]
    assert set(re.findall(r"[FG]\d\w*", " ".join(cuts))) == {
        web.name for web in (*hold.floors, *hold.girders)
    }
    assert "hopper side girder" in [row.cells[-1] for row in tables["Not counted in the capacity"].rows]
    ids = hold.floors[0].ends["port"].cut.strips[0].element_ids
    assert tables["F1, F3 (both ends)"].rows[1].cells[-1] == id_ranges(ids)


def test_element_ids_are_shortened_without_loss_of_count():
    assert id_ranges([9, 3, 4, 5, 4]) == "3–5, 9"
    assert id_ranges([1, 3, 5, 6, 8], most=2) == "1, 3 and 3 more"


def test_the_scene_has_every_critical_panel_where_it_lies():
    result = modelled_result()
    (scene,) = json.loads(json.dumps(scene_of(result), allow_nan=False))["holds"]
    parts = {part["key"]: part for part in scene["parts"]}
    for panel in result.holds[0].critical_panels:
        part = parts[f"0/{panel.panel}"]
        along = [point[part["floor"]] for point in part["outline"]]
        assert min(along) < panel.position_m < max(along)
        assert dict(part["facts"])["Critical"].startswith(f"rank {panel.rank}:")
    # The generator's floors are 13 mm thick.
    legend = scene["modes"][1]["legend"]
    floor = [piece for piece in scene["pieces"] if scene["parts"][piece[0]]["key"].startswith("0/F2-")]
    assert {legend[piece[3]][1] for piece in floor} == {"13 mm"}


def test_three_js_comes_with_its_licence_and_cannot_end_its_script():
    script = three_js()
    assert "Copyright" in script[:200] and "MIT" in script[:200]
    assert "</script" not in script.lower() and "<!--" not in script
