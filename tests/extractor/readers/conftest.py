import pytest

from holdcheck.extractor.readers import as_model


@pytest.fixture
def read(tmp_path):
    """Reads a text as a model file, with other files beside it."""

    def read(text, name="model.bdf", **others):
        for other, content in {name: text, **others}.items():
            (tmp_path / other).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / other).write_bytes(content if isinstance(content, bytes) else content.encode())
        return as_model(tmp_path / name)

    return read
