"""What a heading means, in English, Chinese, Japanese, Korean, Russian and Turkish.

The patterns are matched against `words`, so they are in lower case, without punctuation or Turkish accents.
"""

import re
import unicodedata
from functools import lru_cache

# A hold's number, or one of the names in _MEANINGS.
Key = str | int

# No heading is longer. It keeps the patterns off running text.
_LONGEST = 80
_PLAIN_LETTERS = str.maketrans("çğıöşüâîё", "cgiosuaiе", "\u0307")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_IDEOGRAPHS = ("一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二")
_NUMERALS = {numeral: n for numerals in (_ROMAN, _IDEOGRAPHS) for n, numeral in enumerate(numerals, 1)}

TONNES = r"t|mt|m t|te|tons?|tonnes?|metric ton(?:ne)?s?|公?[吨噸]|トン|톤|т|тн|тонн[аы]?"
_HOLD = (
    r"holds?|hatch|(?:[货貨]物?|船)?[舱艙倉]|ホールド|(?:화물|선)창|홀드|창"
    r"|трюм[аеы]?|грузовой трюм|ambar[i]?|anbar"
)
_NUMBER_WORD = r"no|nr|n|num|number|no ?lu|numarali|numarasi|第|[号號番]|[编編][号號]|번호|번|제|호|номер|й"
_MASS = (
    r"mass|weight|wt|load|loaded|quantity|qty|tonnage|重量|[质質]量|[装裝]?[载載][货貨]?量|[货貨]量|積載量|積付量|積高|数量"
    r"|중량|무게|질량|적재량|화물량|수량"
    r"|масса|вес|количество|кол во|загрузка|agirlik|agirligi|kutle|kutlesi|miktari?|tonaj"
)
_CARGO = r"cargo(?:es)?|commodity|[货貨]物|積荷|화물|груз[а]?|yuk|yuku|kargo"
_FILLER = rf"{_HOLD}|h|c ?h|{_NUMBER_WORD}|{_MASS}|{_CARGO}|{TONNES}|in|в|st|nd|rd|th"
_NUMERAL = r"\d{1,2}|(?<![a-z])[ivx]{1,4}(?![a-z])|十?[一二三四五六七八九十]"
_NUMBERED_HOLD = re.compile(rf"(?:(?:{_FILLER}) ?){{0,5}}({_NUMERAL})(?: ?(?:{_FILLER})){{0,5}}")
# Only these may follow the word for a density. With any other, it may be the density of something else.
_OF_CARGO = (
    rf"(?: ?(?:of|the|in|в|{_CARGO}|bulk|{TONNES}|[ργ] ?c?|rho|s ?[gf]"
    r"|kg|кг|g|per|c?[mм] ?3|cbm|立方米|(?:cu )?ft ?3?)){0,6}"
)
# The density of the sea or the fuel, and a shear force, are headed much like a cargo's density or stowage factor.
_NOT_OF_CARGO = re.compile(
    r"water|\b(?:sea|s ?w|dock|ballast|fuel|oil|kn|вод[аы]|su|suyu)\b"
    r"|[海淡清]水|[压壓][载載]|燃[油料]|[해청]수|평형수|%"
)
_MEANINGS = {
    "density": (
        rf"(?:(?:{_CARGO}|bulk|stowage|насыпная|散[装裝]?|堆[积積]|かさ|見掛け?|겉보기|yigin|dokme) ?){{0,2}}"
        r"(?:(?:density|dens|rho|rho c|ρ ?c?|γ|s ?g|sp gr|spec(?:ific)? (?:gravity|weight)|плотность|удельный вес"
        r"|yogunluk|yogunlugu|ozgul agirlik)\b|密度|比重|容重|밀도|비중)" + _OF_CARGO
    ),
    "stowage": (
        rf"(?:(?:{_CARGO}) ?)?(?:(?:s ?f|stowage(?: factor)?|упо|удельный погрузочный объем"
        r"|istif (?:faktoru|katsayisi))\b|[积積][载載]因[数數素子]|(?:載貨|積付け?)係数|적[화재하] ?계수)"
        + _OF_CARGO
    ),
    "permeability": (
        rf"(?:(?:{_CARGO}) ?)?(?:perm|permeability|[渗滲]透率|浸水率|침수율|(?:коэффициент )?проницаемост[ьи]"
        r"|gecirgenlik|permeabilite)(?: груза)?"
    ),
    "mass": rf"(?:(?:{_CARGO}|planned|hold) ?)?(?:{_MASS}|{TONNES})(?: (?:of )?(?:{_CARGO}))?",
    "hold": rf"(?:(?:{_NUMBER_WORD}|cargo) ?)?(?:{_HOLD}|c ?h)(?: ?(?:{_NUMBER_WORD}))?",
    "cargo": (
        rf"(?:(?:(?:type|kind|name) of|вид|род|тип|наименование) )?(?:{_CARGO})"
        r"(?: ?(?:name|type|kind|grade|名[称稱]?|[种種][类類]|の種類|명|종류|cinsi|tipi|turu|adi))?"
        r"|[货貨][种種名品]|品名|品目|품명|화종"
    ),
    "name": (
        r"(?:load |loading )?(?:cond|condition|case|name)s?(?: name)?|load ?case|l ?c|description"
        r"|(?:[装裝][载載])?(?:工[况況]|[状狀][态態]|情[况況])(?:名[称稱]?)?|名[称稱]|(?:積付け?|積載|載貨|載荷)(?:状態|条件)|状態名?|条件"
        r"|コンディション|ケース|(?:적[재하화] ?|하중 ?)?(?:상태|조건)명?"
        r"|(?:случай|вариант|состояние)(?: (?:за|на)грузки)?"
        r"|наименование|название|(?:yukleme |yuk )?(?:durumu?|kosulu?|kondisyonu?)"
    ),
}
_TOTAL = r"(?:sub ?|grand )?totals?|sum|[合总總小][计計]|計|합계|총계|소계|итого|всего|сумма|(?:genel |ara )?toplam"
# What loading manuals list beside the cargo, and what stands in a title block. None of it loads a hold.
_HARMLESS = re.compile(
    rf"\b(?:{_TOTAL}|dra(?:ugh|f)ts?|trim|heel|list|g ?m|k ?g m|[lvt] ?c ?g|displacement|deadweight|dwt|light ?ship"
    r"|lightweight|ballast|bunkers?|fuel|hfo|m[dg]o|(?:fresh|sea) ?water|stores|constant"
    r"|bending|shear|s ?f kn|swbm|b ?m"
    r"|date|year|voyage|rev|revision|version|page|imo|hull|yard|drawing|length|lbp|loa|breadth|depth|speed|repose"
    r"|осадка|дифферент|крен|водоизмещение|дедвейт|балласт|воды|топливо|дата|рейс"
    r"|draft|su cekimi|deplasman|balast|yakit|tarih|sefer)\b"
    r"|[合总總][计計]|[总總総]重|吃水|喫水|[纵縱][倾傾]|トリム|排水量|[载載]重[吨噸量]|載貨重量|[压壓][载載]|バラスト|燃[油料]"
    r"|[海淡]水|清水|日期|日付|航次"
    r"|합계|흘수|트림|배수량|재화중량|평형수|밸러스트|연료|[해청]수|날짜|항차"
)
_SERIAL = re.compile(
    rf"(?:(?:cond|condition|case|l ?c|serial|s|sira) ?)?(?:{_NUMBER_WORD}|id|item|序[号號]|番号|순번)(?: п п)?"
)
_NOT_TONNES = re.compile(
    r"%|\b(?:k ?t|kgs?|kn|lt|l t|(?<!\d )st|lbs?|long|short|m3|cbm|cu|ft3|volume|thousands?"
    r"|кг|м3|тыс|объем|hacim|bin)\b"
    r"|000|10\^?[34]|[千万萬][吨噸トt]|[천만] ?톤|公斤|千克|立方|容[积積]|[体體][积積]|[舱艙]容|용적|부피"
)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Text for comparing: case, full-width forms, Turkish accents and extra blanks make no difference."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_PLAIN_LETTERS).split())


def words(text: str) -> str:
    """The same without punctuation."""
    return re.sub(r"[\W_]+", " ", folded(text.replace("№", " no "))).strip()


@lru_cache(maxsize=4096)
def meaning(heading: str) -> Key | None:
    """What stands under a heading. What it has in brackets, and the unit of mass, are left aside."""
    if len(heading) > _LONGEST:
        return None
    whole = re.sub(r"^(\d+)[.,]0+$", r"\1", folded(heading))
    outside = words(re.sub(r"[(\[【].*?[)\]】]", " ", whole))
    # "Hold (3)" has its number in the brackets.
    for text in (words(whole), re.sub(rf"(?: in| в)? (?:{TONNES})$", "", outside)):
        if hold := _NUMBERED_HOLD.fullmatch(text):
            return (int(hold[1]) if hold[1].isdecimal() else _NUMERALS.get(hold[1])) or None
    key = next((key for key, form in _MEANINGS.items() if re.fullmatch(form, text)), None)
    if key in ("density", "stowage") and _NOT_OF_CARGO.search(whole):
        return None
    return None if key == "density" and re.search(r"\blbs?\b|ft", whole) else key


def names_a_hold(text: str) -> bool:
    """Whether a text has a word for a hold beside a number."""
    plain = words(text[: 10 * _LONGEST])
    return bool(re.search(rf"(?:{_HOLD}).*\d|\d.*(?:{_HOLD})|^(?:h|ch|c h) ?\d", plain))


def is_total(label: str) -> bool:
    """Whether a label is that of a sum."""
    return bool(re.fullmatch(rf"(?:{_TOTAL})(?: ?(?:{_CARGO}|{_MASS}|{TONNES})){{0,3}}", words(label)))


def is_harmless(heading: str) -> bool:
    """Whether the numbers under a heading are known to be neither a hold's load nor a cargo's density."""
    plain = words(heading)
    if meaning(heading) is not None or re.search(
        rf"{_HOLD}|(?<!\d)\d{{1,2}}(?!\d)", re.sub(r"\bm3\b", "", plain)
    ):
        return False
    return bool(_HARMLESS.search(plain) or _SERIAL.fullmatch(plain) or heading == "#")


def is_not_tonnes(heading: str) -> bool:
    """Whether a heading names another unit than the tonne."""
    return bool(_NOT_TONNES.search(folded(heading.replace("10³", "1000"))))
