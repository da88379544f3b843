import io

import numpy as np
import pytest
from PIL import Image

from holdcheck.plugins.plots.png import png_bytes


def test_pillow_reads_the_same_pixels_and_resolution():
    pixels = np.random.default_rng(0).integers(0, 256, (7, 5, 4), dtype=np.uint8)
    data = png_bytes(pixels, 180)
    Image.open(io.BytesIO(data)).verify()
    image = Image.open(io.BytesIO(data))
    assert np.array_equal(image, pixels[:, :, :3])
    assert image.info["dpi"] == pytest.approx((180, 180), abs=0.02)
