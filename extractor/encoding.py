"""Which encoding a file was saved in."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def unicode_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark or the zero bytes show; else "utf-8", which is only a first try."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:4096]
    if encoding == "utf-8" and head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def code_page(data: bytes) -> str:
    """The likeliest legacy code page. It can only change names, never a number."""
    high = [i for i, byte in enumerate(data[:100_000]) if byte > 127]
    paired = sum(b - a == 1 for a, b in zip(high, high[1:], strict=False))
    if paired < 0.45 * len(high):
        # Accented letters stand among plain ones. These bytes are Turkish letters, or else Icelandic.
        return "cp1254" if set(data) & set(b"\xd0\xdd\xde\xf0\xfd\xfe") else "cp1252"
    for encoding, first, last in (("cp932", "\u3040", "\u9fff"), ("euc_kr", "\uac00", "\ud7a3")):
        try:
            letters = [letter for letter in data.decode(encoding) if letter > "\x7f"]
        except UnicodeDecodeError:
            continue
        cyrillic = all(data[i] >= 0xC0 for i in high)
        if not cyrillic and all(first <= letter <= last for letter in letters):
            return encoding
    return "cp1251"
