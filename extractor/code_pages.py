"""Guessing a legacy code page from a few words.

chardet is made for running text, and a model has a handful of names. So the code pages in which those names would
be spelt with rare characters are ruled out first, and chardet decides among the rest.
"""

import re
from collections.abc import Sequence

# Chinese, Japanese, Korean, traditional Chinese, Russian (Windows and DOS), Western and Turkish.
CODE_PAGES = ("gb18030", "cp932", "cp949", "cp950", "cp1251", "cp866", "cp1252", "cp1254")
# Too rare to be guessed, but taken where a name in another file bears them out.
RARE_CODE_PAGES = ("euc_jp", "koi8-r", "cp1250", "cp1253", "cp1257", "cp850", "cp857", "mac-roman")

# The first bytes of each standard's punctuation, syllables and everyday ideographs.
_EVERYDAY_LEADS = {
    "gb18030": {*range(0xA1, 0xA4), *range(0xB0, 0xD8)},
    "cp932": {*range(0x81, 0x84), 0x87, *range(0x88, 0x99)},
    "cp949": {*range(0xA1, 0xA4), 0xA5, 0xA7, *range(0xB0, 0xC9)},
    "cp950": set(range(0xA1, 0xC7)),
}
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_ALPHABETS = {
    "cp1251": _RUSSIAN,
    "cp866": _RUSSIAN,
    "cp1252": "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœšž",
    "cp1254": "âçğıi̇îöşûü",
}
_SIGNS = "°²³×±µ§№–—‘’“”„«»…€£©®·\u00a0"
# A rare character counts for this much of an everyday one. Names do have a few.
_RARE = 0.4
# Code pages whose share of everyday characters is within this of the best are left to chardet.
_CLOSE = 0.1
# More words than this make a guess no surer.
_MOST_WORDS = 2000
_CHUNK = 2**16
# The second byte of a double-byte character may be a digit or anything from "@" up.
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}(?:[\x80-\xff][0-9@-~]?[A-Za-z]{0,20}){1,200}")


def foreign_words(data: bytes) -> list[bytes]:
    """The different words that are not ASCII, in their order."""
    words: dict[bytes, None] = {}
    start = 0
    while start < len(data) and len(words) < _MOST_WORDS:
        end = data.find(b"\n", start + _CHUNK) + 1 or len(data)
        if not (chunk := data[start:end]).isascii():
            lines = b"\n".join(line for line in chunk.split(b"\n") if not line.isascii())
            words |= dict.fromkeys(_FOREIGN_WORD.findall(lines))
        start = end
    return list(words)[:_MOST_WORDS]


def likeliest(words: Sequence[bytes], pages: Sequence[str]) -> str:
    """The one of some CODE_PAGES in which the words read best."""
    shares = {page: _everyday_share(words, page) for page in pages}
    close = [page for page in pages if shares[page] >= max(shares.values()) - _CLOSE]
    text = b" ".join(words)
    if len({text.decode(page, "replace") for page in close}) == 1:
        return close[0]
    import chardet

    names = {"big5hkscs" if page == "cp950" else page: page for page in close}
    ranked = chardet.detect_all(
        text,
        ignore_threshold=True,
        include_encodings=names,
        no_match_encoding=next(iter(names)),
        compat_names=False,
    )
    found = (names.get(result["encoding"] or "") for result in ranked)
    return next(filter(None, found), max(close, key=shares.__getitem__))


def _everyday_share(words: Sequence[bytes], page: str) -> float:
    scores = []
    for word in (word.decode(page, "replace") for word in words):
        foreign = [character for character in word if not character.isascii()]
        if page in _EVERYDAY_LEADS:
            scores += [_double_byte_score(character, word, page) for character in foreign]
        else:
            spelt = _is_spelt_well(word, page)
            scores += [c in _SIGNS or (spelt and c.lower() in _ALPHABETS[page]) for c in foreign]
        # Bytes that the code page does not have count heavily against it.
        scores += [-2] * word.count("\ufffd")
    return sum(scores) / max(len(scores), 1)


def _double_byte_score(character: str, word: str, page: str) -> float:
    code = character.encode(page, "replace")
    if len(code) == 1:
        # Half-width katakana, which old Japanese programs write, come as whole words.
        return 2 * _RARE if re.fullmatch("[\uff66-\uff9f]{3,}[ -~]*", word) else 0
    if re.search(f"[a-z]{re.escape(character)}|{re.escape(character)}[a-z]", word):
        return _RARE  # more likely an accent and the letter after it
    if page in ("gb18030", "cp949") and code[1] < 0xA1:
        return _RARE / 2  # outside the national standard
    return 1 if code[0] in _EVERYDAY_LEADS[page] else _RARE


def _is_spelt_well(word: str, page: str) -> bool:
    """Cyrillic words have no Latin letters, accents stand among plain letters, and capitals come first."""
    letters = "".join(filter(str.isalpha, word))
    plain = sum(letter.isascii() for letter in letters)
    if _ALPHABETS[page] == _RUSSIAN:
        return not plain and (letters.isupper() or letters[1:] == letters[1:].lower())
    return len(letters) == 1 or (plain > 0 and not re.search(r"[^\x00-\x7f]{5}", letters))
