"""Random decks read as pyNastran reads them."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from holdcheck.extractor.readers import as_model

BDF = pytest.importorskip("pyNastran.bdf.bdf").BDF
print_card_8 = pytest.importorskip("pyNastran.bdf.field_writer_8").print_card_8
print_card_16 = pytest.importorskip("pyNastran.bdf.field_writer_16").print_card_16
print_card_double = pytest.importorskip("pyNastran.bdf.field_writer_double").print_card_double

SHELLS = {"CQUAD4": 4, "CTRIA3": 3, "CQUADR": 4, "CTRIAR": 3, "CQUAD8": 8, "CTRIA6": 6}
IDS = st.integers(1, 99_999_999)
LENGTHS = st.floats(-3e5, 3e5).map(lambda value: round(value, 9))


def print_free(fields):
    texts = [
        "" if field is None else f"{field:.10E}" if isinstance(field, float) else str(field)
        for field in fields
    ]
    return texts[0] + "\n".join("," + ",".join(texts[at : at + 8]) for at in range(1, len(texts), 8)) + "\n"


@st.composite
def decks(draw):
    nodes = draw(st.lists(IDS, min_size=8, max_size=12, unique=True))
    cards = [
        ["MAT1", 1, 2.06e5, None, 0.3],
        ["PSHELL", 1, 1, 11.5, 1],
        ["PBAR", 2, 1, 5.0],
        ["PROD", 3, 1, 5.0],
    ]
    for cid, kind in enumerate("RCS", 1):
        origin = draw(st.tuples(*[st.integers(1, 80).map(float)] * 3))
        cards.append([f"CORD2{kind}", cid, cid - 1, *origin, 100.0, 100.0, 200.0, 300.0, 170.0, -90.0])
    cards += [
        ["GRID", nid, draw(st.sampled_from([None, 0, 1, 2, 3])), *draw(st.tuples(*[LENGTHS] * 3))]
        for nid in nodes
    ]
    for eid in draw(st.lists(IDS, min_size=1, max_size=10, unique=True)):
        name, ends = draw(st.sampled_from([*SHELLS, "CBAR", "CROD"])), draw(st.permutations(nodes))
        if name in SHELLS:
            cards.append([name, eid, 1, *ends[: SHELLS[name]]])
            if name == "CQUAD4" and draw(st.booleans()):
                cards[-1] += [None] * 4 + draw(
                    st.lists(st.integers(2, 40).map(float), min_size=4, max_size=4)
                )
        else:
            cards.append(
                [name, eid, 2, *ends[:2], 0.5, draw(LENGTHS), 1.0]
                if name == "CBAR"
                else [name, eid, 3, *ends[:2]]
            )
    writers = st.sampled_from([print_card_8, print_card_16, print_card_double, print_free])
    return "".join(draw(writers)(card) for card in draw(st.permutations(cards)))


def by_pynastran(text, xref=True):
    bdf = BDF(debug=None)
    bdf.read_bdf(io.StringIO(text), punch=True, xref=xref, validate=False)
    return bdf


@settings(max_examples=40)
@given(decks())
def test_decks_read_as_pynastran_reads_them(tmp_path_factory, text):
    path = tmp_path_factory.mktemp("deck") / "model.bdf"
    path.write_text(text)
    bdf = by_pynastran(text)
    shells = [element for _, element in sorted(bdf.elements.items()) if element.type in SHELLS]
    beams = [element for _, element in sorted(bdf.elements.items()) if element.type not in SHELLS]
    corners = [[0, 1, 2, 3 if "QUAD" in shell.type else 2] for shell in shells]
    for model in (as_model(path), as_model(bdf), as_model(by_pynastran(text, xref=False))):
        assert model.node_ids.tolist() == sorted(bdf.nodes)
        np.testing.assert_allclose(
            model.nodes, [bdf.nodes[nid].get_position() for nid in sorted(bdf.nodes)], atol=1e-6
        )
        assert model.shell_ids.tolist() == [shell.eid for shell in shells]
        assert model.node_ids[model.shells].tolist() == [
            [shell.node_ids[at] for at in order] for shell, order in zip(shells, corners, strict=True)
        ]
        assert model.shell_thickness.tolist() == [
            min(shell.T1, shell.T2, shell.T3, shell.T4) if shell.type == "CQUAD4" and shell.T1 else 11.5
            for shell in shells
        ]
        assert model.beam_ids.tolist() == [beam.eid for beam in beams]
        assert model.node_ids[model.beams].tolist() == [beam.node_ids for beam in beams]
        assert model.mechanics.beam_orientation.tolist() == [
            list(getattr(beam, "x", [0, 0, 0])) for beam in beams
        ]
