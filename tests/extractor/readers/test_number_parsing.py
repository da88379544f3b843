"""The bulk parsers against float()."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from holdcheck.extractor.readers import number_columns


@settings(max_examples=150)
@given(st.lists(st.text(" +-.0123456789EeDx", max_size=12), min_size=1, max_size=30))
def test_a_column_is_parsed_as_its_fields_are_one_by_one(fields):
    values, bad = number_columns.parse(number_columns.column_of([field.encode() for field in fields]))
    for field, value, is_bad in zip(fields, values, bad, strict=True):
        expected = number_columns.number(field.strip().upper().encode())
        if not field.strip():
            assert np.isnan(value) and not is_bad
        elif expected is None:
            assert is_bad
        elif 1e-250 < abs(expected) < 1e250:
            assert not is_bad and value == pytest.approx(expected, rel=1e-15, abs=0)


@given(
    st.lists(st.floats(-3e5, 3e5).map(lambda value: round(value, 9)), min_size=1),
    st.sampled_from(["%.3f", "%16.9E", "%-12.5g", "%+.8e"]),
)
def test_usual_numbers_are_rounded_exactly_as_by_float(values, form):
    fields = [(form % value).encode() for value in values]
    assert number_columns.parse(number_columns.column_of(fields))[0].tolist() == [
        float(field) for field in fields
    ]
