"""One small model reads the same in every format, and damage to it never crashes a reader."""

import gzip

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model

from support.small_model import (
    WRITERS,
    assert_the_model,
    written,
)


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_model(tmp_path, name, capfd):
    path = written(tmp_path, name)
    (tmp_path / "no suffix").write_bytes(gzip.compress(path.read_bytes()))
    capfd.readouterr()
    for model in (as_model(str(path)), as_model(tmp_path / "no suffix")):
        assert_the_model(model)
        assert model.notices == ()
        if not name.endswith("2.msh"):  # gmsh numbers elements anew for that version
            assert (model.shell_ids.tolist(), model.beam_ids.tolist()) == ([11, 12], [20])
    assert capfd.readouterr() == ("", "")
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("name", WRITERS)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, name):
    path = written(tmp_path, name)
    data, random, refused = path.read_bytes(), np.random.default_rng(1), 0
    for _ in range(40):
        at, length = random.integers(len(data)), random.choice([0, 1, 1, 8, 10_000])
        inserted = random.choice(
            [b"", b"9" * 20, b"-1", b",", b"\n", b"*", b"=", b"1e300", b"\xff\xff\xff\x7f"]
        )
        path.write_bytes(data[:at] + inserted + data[at + length :])
        try:
            model = as_model(path)
        except HoldcheckError as error:
            assert name in str(error)
            refused += 1
        else:
            assert np.isfinite(model.nodes[model.shells]).all()
    assert refused
