"""report.html in a real browser."""

import io
import shutil

import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

from holdcheck.plugins.reports import html
from holdcheck.plugins.reports.hold.report import describe

from support.report_cases import SCRIPT_NAME, SHIP_NAME, modelled_result

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as driver:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        yield (browser := driver.chromium.launch(executable_path=CHROMIUM, args=flags))
        browser.close()


@pytest.fixture(scope="module")
def document():
    return describe(modelled_result(holds=2))


@pytest.fixture
def opened(browser, document, tmp_path):
    """Opens the report, and afterwards holds it to no error, no request and no script from a name."""
    pages, faults, path = [], [], tmp_path / "report.html"

    def open_page(width=1100, script=""):
        path.write_bytes(html.to_html(document))
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.set_default_timeout(120_000)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url),
        )
        page.add_init_script(script)
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        assert page.evaluate("window.hacked") is None
        page.close()
    assert not faults


def picture(page):
    image = Image.open(io.BytesIO(page.screenshot(clip=page.locator("#viewer-stage").bounding_box())))
    return image.convert("RGB")


def colours(page):
    return {colour for count, colour in picture(page).getcolors(1 << 24) if count > 300}


def test_rows_find_panels_and_panels_tell_their_values(opened):
    page, hold = opened(), modelled_result(holds=2).holds[1]
    panel = next(panel for panel in hold.critical_panels if panel.member == "floor")
    end = next(floor for floor in hold.floors if floor.name == panel.name).ends[panel.end]
    facts, stage = page.locator("#viewer-facts"), page.locator("#viewer-stage")
    assert page.locator(".subject").inner_text() == SHIP_NAME
    assert SCRIPT_NAME in page.locator(".verdict").inner_text()

    page.locator(f'tr[data-key="1/{panel.panel}"]').first.click()
    assert page.locator("#viewer-hold").input_value() == hold.name
    assert f"Panel {panel.panel}" in facts.inner_text()
    assert 0 <= stage.bounding_box()["y"] < 800

    # The view is now centred on that panel. With its values cleared, only the click can bring them back.
    area = stage.bounding_box()
    page.evaluate("document.getElementById('viewer-facts').replaceChildren()")
    page.mouse.click(area["x"] + area["width"] / 2, area["y"] + area["height"] / 2)
    told = facts.inner_text()
    assert f"Panel {panel.panel}" in told and f"{end.A_f_h_mm2:.0f} mm²" in told
    assert f"{end.opening_cut.tau_a_mpa:.1f} N/mm²" in told and str(panel.element_ids[0]) in told

    floor_blue = (0x00, 0x72, 0xB2)
    assert floor_blue in colours(page)
    page.select_option("#viewer-mode", label="lost capacity")
    assert floor_blue not in colours(page) and "kN" in page.locator("#viewer-legend").inner_text()

    before = picture(page).tobytes()
    page.mouse.down()
    page.mouse.move(area["x"] + 20, area["y"] + area["height"] / 2, steps=2)
    page.mouse.up()
    assert picture(page).tobytes() != before and facts.inner_text() == told
    turned = picture(page).tobytes()
    page.mouse.wheel(0, 300)
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert picture(page).tobytes() != turned
    page.click("#viewer-close")
    assert stage.bounding_box()["y"] < 0


def test_a_phone_without_webgl_still_reads_and_finds_values(opened):
    page = opened(width=360, script=NO_WEBGL)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert "no WebGL" in page.locator("#viewer-stage").inner_text()
    page.locator("tr.linked").first.click()
    assert "Elements" in page.locator("#viewer-facts").inner_text()
