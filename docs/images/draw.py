"""Draw the manual's pictures again, from the sample and the tutorial's ship file.

Run `python docs/images/draw.py`. It needs LibreOffice (soffice) and Poppler (pdftoppm).
"""

import io
import os
import re
import subprocess
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
import terms
from PIL import Image, ImageChops

import holdcheck
from holdcheck.plugins.outputs.advice import write_advice
from holdcheck.plugins.outputs.hold import write_outputs
from holdcheck.test_models.hold.sample_hold import write_imperfect

HERE = Path(__file__).resolve().parent
SAMPLE = HERE.parents[1] / "test_models" / "sample"
# Wider than a page of the manual is shown, and with few enough colours for about 100 kB a picture.
WIDTH_PX, COLOURS = 1200, 256
PAGE_DPI, MARGIN_PX = 130, 16


def save(name: str, source: Path | io.BytesIO) -> None:
    image = Image.open(source).convert("RGB")
    inked = ImageChops.difference(image, Image.new("RGB", image.size, "white")).getbbox()
    image = image.crop(inked)
    framed = Image.new("RGB", (image.width + 2 * MARGIN_PX, image.height + 2 * MARGIN_PX), "white")
    framed.paste(image, (MARGIN_PX, MARGIN_PX))
    framed.thumbnail((WIDTH_PX, 2 * WIDTH_PX), Image.Resampling.LANCZOS)
    framed.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        HERE / f"{name}.png", optimize=True
    )


def first_page(pdf: Path) -> io.BytesIO:
    command = ["pdftoppm", "-png", "-r", str(PAGE_DPI), "-singlefile", str(pdf)]
    return io.BytesIO(subprocess.run(command, check=True, capture_output=True).stdout)


def sheet(workbook: Path, name: str, cells: str) -> io.BytesIO:
    """Some cells of one sheet, with its row and column headings, as LibreOffice prints it."""
    book = openpyxl.load_workbook(workbook)
    shown = book[name]
    book.move_sheet(shown, -book.index(shown))
    shown.print_area = cells
    shown.print_options.headings = shown.print_options.gridLines = True
    shown.oddFooter.left.text = shown.oddFooter.center.text = shown.oddFooter.right.text = None
    book.save("sheet.xlsx")
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "sheet.xlsx"], check=True)
    return first_page(Path("sheet.pdf"))


def from_the_sample() -> None:
    write_outputs(holdcheck.assess(SAMPLE / "hold.bdf", SAMPLE / "ship.toml"), Path("sample"))
    save("cutaway", Path("sample/plots/hold-3-cutaway.png"))
    save("floor", Path("sample/plots/hold-3-floor-3.png"))
    solved = holdcheck.assess(SAMPLE / "hold.bdf", SAMPLE / "ship.toml", direct=True)
    write_outputs(solved, Path("sample-solved"), reports=False)
    save("sample-plan", Path("sample-solved/plots/hold-3-plan.png"))
    save("workbook", sheet(Path("sample/calculation.xlsx"), "Hold 3 cuts", "A4:L24"))


def from_the_tutorial() -> None:
    parts = re.findall(r"```toml\n(.*?)```", (HERE.parent / "tutorial.md").read_text("utf-8"), re.DOTALL)
    write_imperfect(Path("hold.bdf"))
    write_outputs(holdcheck.assess("hold.bdf", tomllib.loads(parts[0])), Path("doubts"), reports=False)
    save("loading", Path("doubts/plots/hold-3-loading.png"))

    Path("ship.toml").write_text("".join(parts), "utf-8")
    settled = holdcheck.assess("hold.bdf", "ship.toml")
    write_outputs(settled, Path("settled"))
    save("floor-settled", Path("settled/plots/hold-3-floor-3.png"))
    save("report", first_page(Path("settled/report.pdf")))

    write_advice(
        holdcheck.reinforce(settled, cargo="iron ore", target_t=11_000, aim="least-work"), Path("advice")
    )
    save("advice", Path("advice/advice.png"))

    write_outputs(holdcheck.assess("hold.bdf", "ship.toml", direct=True), Path("solved"), reports=False)
    save("plan", Path("solved/plots/hold-3-plan.png"))


if __name__ == "__main__":
    save("terms", io.BytesIO(terms.sketch()))
    with TemporaryDirectory() as scratch:
        os.chdir(scratch)
        from_the_sample()
        from_the_tutorial()
        os.chdir(HERE)
