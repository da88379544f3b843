"""What is shipped."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDERS = ("calc", "extractor", "plugins", "test_models")


def source_files(folder, pattern="*"):
    return [p for p in (ROOT / folder).rglob(pattern) if p.is_file() and "__pycache__" not in p.parts]


def test_the_wheel_holds_every_source_file_and_template(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name in (
        "pyproject.toml",
        "README.md",
        "LICENSE",
        "__init__.py",
        "aliases.py",
        "version.py",
        "py.typed",
    ):
        shutil.copy(ROOT / name, tmp_path)
    build = "from setuptools import build_meta; build_meta.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True, capture_output=True)
    packed = set(zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))).namelist())
    wanted = {
        f"holdcheck/{path.relative_to(ROOT).as_posix()}"
        for folder in FOLDERS
        for path in source_files(folder)
    }
    assert wanted - packed == set()
    assert {name.split("/")[0].split("-")[0] for name in packed} == {"holdcheck"}
