"""The title block, the doubts on the first page, and like things told once."""

import re
import sys
from dataclasses import replace

import pytest

from holdcheck.calc.hold.measured import Doubt
from holdcheck.calc.messages import Notice
from holdcheck.plugins.cli.summaries.hold import print_summary
from holdcheck.plugins.reports.document import Formulas, Table
from holdcheck.plugins.reports.hold.report import describe
from holdcheck.plugins.reports.hold.verdict import verdict
from holdcheck.plugins.results.hold_likeness import like_panels
from holdcheck.plugins.results.title_block import TitleBlock

from support.report_cases import blocks_of, page_tree, pdf_pages, typed_hold, typed_result

SETTLE = '[[member]]\nname = "<b>F2</b>"\nthickness_mm = 13'


def doubted(**more):
    """A hold whose floor F2 could be 4 mm thinner at one end."""
    doubt = Doubt(Notice("thin", "F2 could be thinner.", settle=SETTLE), worst=typed_hold(outer_mm=9.0))
    return typed_result(replace(typed_hold(), doubts=(doubt,)), **more)


@pytest.fixture(scope="module")
def masses():
    """W and the least W, each from a hold with no doubt."""
    return [typed_result(hold).holds[0].cargoes[0].W_t for hold in (typed_hold(), typed_hold(outer_mm=9.0))]


def test_the_title_block_is_on_page_1_and_its_number_on_every_other():
    result = typed_result(imo_number="9074729", hull_number="H-<12>")
    result = replace(result, report=TitleBlock("DB-100", "C", "2026-03-01", "Hull & Outfit"))
    first, *others = pdf_pages(describe(result))
    for text in (first, " ".join(page_tree(describe(result)).find_class("title-block")[0].itertext())):
        entries = "IMO number 9074729 Hull number H-<12> Document number DB-100 Revision C Date 2026-03-01"
        assert f"{entries} Author Hull & Outfit" in " ".join(text.split())
    assert all("DB-100, rev. C" in page for page in others)


def test_page_1_names_no_key_of_the_ship_file():
    basis = "gross (assumed; for a net model set thickness_deducted_mm)"
    first, second, *_ = pdf_pages(
        describe(replace(doubted(name="Plain", loads={3: 100}), thickness_basis=basis))
    )
    assert "gross (assumed)." in first
    keys = r"[a-z]_(?:m|mm|t|mpa)\b|\[\[?[a-z]+\]"
    assert not re.search(keys, first) and re.search(keys, second)


def test_a_load_between_the_least_w_and_w_is_never_green(masses):
    W, least = masses
    tones = [verdict(doubted(loads={3: mass})).tone for mass in (least - 1, least + 1, W - 1, W + 1)]
    assert tones == ["pass", "warn", "warn", "fail"]


def test_the_least_w_the_price_and_the_lines_to_paste_reach_every_reader(masses, capsys):
    W, least = masses
    result = doubted(loads={3: least + 1})
    print_summary(result)
    page = page_tree(describe(result))
    for text in (capsys.readouterr().out, page.text_content(), " ".join(pdf_pages(describe(result))[:2])):
        text = " ".join(text.split())
        assert str(int(least)) in text and f"could fall by {W - least:.0f} t" in text
        assert "IN DOUBT" in text and " ".join(SETTLE.split()) in text
    assert [block.text for block in page.iter("pre")] == [SETTLE]
    assert len(page.xpath("//div[@class='notice fail']")) == 1


@pytest.mark.parametrize("columns", [30, 48, 64])
def test_a_narrow_terminal_splits_no_number(columns, monkeypatch, capsys):
    def numbers(width):
        monkeypatch.setenv("COLUMNS", str(width))
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        print_summary(doubted(loads={3: 4321.5}))
        text = re.sub(r"\x1b\[[\d;]*m", "", capsys.readouterr().out)
        assert max(map(len, text.splitlines())) <= width
        return set(re.findall(r"\d+(?:\.\d+)?", text))

    assert numbers(columns) == numbers(200)


def test_like_panels_share_a_mark_and_keep_their_ranks():
    hold = typed_result(typed_hold(outer_mm=11.0)).holds[0]
    groups = like_panels(hold)
    assert [(like.mark, like.ends) for like in groups[:2]] == [
        ("A", "F2, F3 (starboard end)"),
        ("B", "F2 (port end)"),
    ]
    assert sorted(panel.rank for like in groups for panel in like.panels) == list(range(1, 11))


def test_a_second_like_hold_repeats_no_cut_and_no_working():
    def counts(*holds):
        blocks = list(blocks_of(describe(typed_result(*holds)).sections))
        cuts = [block for block in blocks if isinstance(block, Table) and "Strip" in block.headings]
        workings = [block for block in blocks if isinstance(block, Formulas) and "end" in block.caption]
        return len(cuts), len(workings)

    assert counts(typed_hold(3), typed_hold(2)) == counts(typed_hold(3))
    assert counts(typed_hold(3), typed_hold(2, outer_mm=11.0)) == tuple(n + 1 for n in counts(typed_hold(3)))


def test_the_table_of_a_whole_ship_gives_the_least_of_all_limits():
    result = typed_result(typed_hold(3), typed_hold(2))
    limits = {"W_bulkhead_t": 5000.9, "W_filled_hold_t": 4000.9, "bulkhead_note": "Bending governs."}
    first = replace(
        result.holds[0], cargoes=tuple(replace(cargo, **limits) for cargo in result.holds[0].cargoes)
    )
    rows = describe(replace(result, holds=(first, result.holds[1]))).summary[0].rows[:4]
    W = str(int(first.cargoes[0].W_t))
    assert [row.cells[2:4] for row in rows] == [
        ("allowable", "4000"),
        ("double bottom, W", W),
        ("bulkheads", "5000"),
        ("filled hold", "4000"),
    ]
    assert rows[0].cells[4] == W


@pytest.mark.parametrize(("rule", "said"), [("CSR", True), ("S20", False)])
def test_page_1_says_when_the_rules_text_is_unverified(rule, said):
    facts = dict(describe(typed_result(rule=rule)).summary[-1].rows)
    assert ("unverified" in facts["Rule"]) == said
