"""Telling the code page of a file."""

import openpyxl
import pytest

from holdcheck import HoldcheckError
from holdcheck.extractor.encoding import choose, reading, remember
from holdcheck.plugins.inputs.text_file import decode

NAMES = {
    "gbk": "铁矿石|江南散货船|高强度钢|隔舱装载 铁矿石|普通钢|船用钢板|水泥|钢卷|A级钢|AH32高强钢|内底板",
    "cp932": "鉄鉱石|ソーダ灰|表積み|第十八 興洋丸|高張力鋼|軟鋼|石炭|鋼材|セメント|内底板",
    "cp949": "철광석|현대 벌크선|고장력강|연강|석탄|시멘트|강재|내저판",
    "cp950": "鐵礦石|中鋼散裝貨輪|高張力鋼",
    "cp1251": "руда|Железная руда|Сталь|Капитан Иванов|уголь|Сталь А32|Ст3сп|флор",
    "cp866": "Железная руда|Капитан Иванов",
    "cp1254": "Çelik|demir cevheri yükü|Kömür|Buğday|İstanbul Yıldızı|Döşek|Işık",
    "cp1252": "Stahl Güte A|Minerai de fer broyé|Sjøfart|m³|Ångström 20°|“x”|São João",
}


@pytest.mark.parametrize("encoding", NAMES)
def test_one_name_is_enough_for_a_guess_and_the_guess_is_told(encoding):
    texts = [f'name = "{name}"\n' for name in NAMES[encoding].split("|")]
    read = [decode(text.encode(encoding), "ship.toml") for text in texts]
    assert [text for text, _ in read] == texts
    assert {notice.code for _, notices in read for notice in notices} == {"encoding-guessed"}


@pytest.mark.parametrize(
    ("name", "encoding"), [("肋板", "gbk"), ("ЦЕМЕНТ", "cp1251"), ("軟鋼", "euc_jp"), ("Węgiel", "cp1250")]
)
@pytest.mark.parametrize("other", ["utf-8", "utf-16", "xlsx", "python"])
def test_a_name_in_another_file_settles_it(tmp_path, name, encoding, other):
    path = tmp_path / "other"
    if other == "xlsx":
        book = openpyxl.Workbook()
        book.active.append([name])
        book.save(path)
    elif other != "python":
        path.write_text(f'[model.yield_mpa]\n"{name}" = 315\n', encoding=other)
    with reading(files=[path, None, {}]):
        remember([name] if other == "python" else [])
        text, notices = decode(f"$ Material : {name}\n".encode(encoding), "hold.bdf")
    assert (text, notices[0].code) == (f"$ Material : {name}\n", "encoding-matched")


def test_files_that_share_a_word_are_read_alike(tmp_path):
    (tmp_path / "ship.toml").write_text('"肋板" = 315 # 江南散货船 高强度钢', encoding="gbk")
    with reading(files=[tmp_path / "ship.toml"]):
        assert choose("肋板".encode("gbk")).encoding == "gb18030"


def test_a_stated_encoding_is_no_guess_and_leaves_unicode_alone():
    with reading("GBK"), reading():
        assert decode("肋板".encode("gbk"), "a") == decode("肋板".encode(), "a") == ("肋板", ())
        with pytest.raises(HoldcheckError, match="a, line 2: is not gb18030"):
            decode(b"\n\xe9 ", "a")
    assert choose("肋板".encode("gbk")).basis == "guessed"


@pytest.mark.parametrize("name", ["klingon", "hex", "cp037", "unicode_escape", "idna", "a\0"])
def test_what_is_no_encoding_is_refused(name):
    with pytest.raises(HoldcheckError, match="usual ones are gbk"), reading(name):
        pass
