"""Names in legacy code pages, in every text format."""

import pytest

from holdcheck.extractor.readers import read_model

from support.cad_files import ocx, panel
from support.small_deck import CLEAN
from support.small_model import sesam

MSH = '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "NAME"\n$EndPhysicalNames\n$Nodes\n3\n'
MSH += "1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n1\n1 2 2 1 1 1 2 3\n$EndElements\n"
TEXTS = {
    "a.bdf": f"$ Femap Material 1 : NAME\n{CLEAN}",
    "a.inp": "*Node\n1, 0, 0, 0\n*Material, name=NAME\n",
    "T1.FEM": sesam().replace("AH32", "NAME"),
    "a.msh": MSH,
    "a.3docx": ocx(panel()).replace("S1", "NAME"),
}


def names(model):
    return [each.name for each in (*model.materials, *model.groups)]


@pytest.mark.parametrize("file", TEXTS)
def test_a_stated_encoding_is_used_and_needs_no_notice(tmp_path, file):
    (tmp_path / file).write_bytes(TEXTS[file].replace("NAME", "Çelik").encode("cp857"))
    model = read_model(tmp_path / file, encoding="cp857")
    assert ("Çelik" in names(model), model.notices) == (True, ())


@pytest.mark.parametrize("file", TEXTS)
def test_a_guess_is_said(read, file):
    model = read(TEXTS[file].replace("NAME", "高强度钢板").encode("gbk"), file)
    assert "高强度钢板" in names(model)
    assert [(each.code, each.message.startswith(file)) for each in model.notices] == [
        ("encoding-guessed", True)
    ]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Stål", "cp1252"), ("Сталь", "cp1251"), ("고장력강", "euc_kr"), ("高張力鋼", "cp932")],
)
def test_other_scripts(read, name, encoding):
    assert name in names(read(TEXTS["a.bdf"].replace("NAME", name).encode(encoding)))


def test_a_name_that_is_utf8_by_chance_goes_with_its_file(read):
    text = "$ Femap Property 7 : 平台\n" + TEXTS["a.bdf"].replace("NAME", "高强度钢板")
    assert names(read(text.encode("gbk"))) == ["高强度钢板", "平台"]


def test_each_included_file_has_its_own_encoding(read):
    included = TEXTS["a.bdf"].replace("NAME", "高强度钢板").encode("gbk")
    model = read("$ Femap Property 7 : Флор\nINCLUDE 'steel'\n", steel=included)
    assert (names(model), model.notices[0].message[:6]) == (["高强度钢板", "Флор"], "steel ")


def test_a_comment_that_names_nothing_needs_no_guess(read):
    assert read(f"$ 高强度钢板\n{CLEAN}".encode("gbk")).notices == ()
