"""Results as JSON: a dataclass's fields are its keys."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any


def plain(value: Any) -> Any:
    """Dataclasses, tuples and numpy numbers as dicts, lists and floats. Fields hidden from repr are left out."""
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, float):
        # Twelve digits hide the last bits, in which platforms differ.
        return float(f"{value:.12g}") + 0.0 if math.isfinite(value) else None
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value) if field.repr}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else plain(value.tolist())


def json_text(content: Any, indent: str = "", *, ascii_only: bool = False) -> str:
    """Indented JSON in which a list or table of plain values stays on one line."""
    items = content.values() if isinstance(content, dict) else content if isinstance(content, list) else ()
    if not any(isinstance(item, dict | list) and item for item in items):
        return json.dumps(content, ensure_ascii=ascii_only, allow_nan=False)
    inner = indent + " "
    if isinstance(content, list):
        return (
            "[\n"
            + ",\n".join(inner + json_text(item, inner, ascii_only=ascii_only) for item in content)
            + f"\n{indent}]"
        )
    pairs = (
        f"{inner}{json_text(key, ascii_only=ascii_only)}: {json_text(item, inner, ascii_only=ascii_only)}"
        for key, item in content.items()
    )
    return "{\n" + ",\n".join(pairs) + f"\n{indent}}}"


def json_bytes(content: Any) -> bytes:
    """Plain content as a UTF-8 file. A file name's stray bytes become JSON escapes."""
    return (json_text(content) + "\n").encode(errors="backslashreplace")
