"""What a reader sees first, in Chromium: on the page, in an SVG file and in a notebook."""

import base64

import pytest
from on_screen import READABLE, SHAPES, first, flaws, head_is_seen, node, report, seen, share_of_width, text_size
from support import EXAMPLES

from refimpl import draw

LAPTOP, PHONE, LOW = (1280, 720), (360, 640), (740, 360)
PATH = "path of large bags"


def resize(page, width, height):
    """Returns after the page has been painted at its new size."""
    page.set_viewport_size({"width": width, "height": height})
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


@pytest.mark.parametrize("window", [LAPTOP, PHONE, LOW], ids=["laptop", "phone", "low"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_page_opens_readably_on_the_first_violation_or_the_root(show, shape, window):
    page = show(draw(report(shape), to="html"), window=window)
    assert text_size(page) >= READABLE
    assert head_is_seen(page, first(shape))
    assert seen(page.locator("h1, nav button"))


def test_large_bags_fill_a_window_of_any_width(show):
    page = show(draw(report(PATH), to="html"))
    for width in (2200, 1920, 1500, 1280, 1000, 800, 620, 500, 360):
        resize(page, width, 720)
        assert 0.75 <= share_of_width(page) <= 1, width
        assert READABLE <= text_size(page) <= 16 and head_is_seen(page, 0), width
        assert flaws(page) == [], width


def test_the_readers_place_and_zoom_outlast_a_change_of_size(show):
    page = show(draw(report(PATH), to="html"))
    for _ in range(8):
        page.keyboard.press("n")
    resize(page, 800, 720)
    assert head_is_seen(page, 7) and share_of_width(page) >= 0.75
    page.keyboard.press("+")
    zoomed = text_size(page)
    resize(page, 1280, 720)
    assert text_size(page) == pytest.approx(zoomed, abs=0.01)


def test_the_root_of_a_wide_tree_is_not_seen_all_alone(show):
    """Its two children are thousands of pixels apart."""
    page = show(draw(report("two fans"), to="html"))
    assert text_size(page) >= READABLE
    assert seen(node(page, 0)) and (seen(node(page, 1)) or seen(node(page, 2)))


@pytest.mark.parametrize("to", ["html", "svg"])
def test_a_small_tree_is_seen_whole(show, to):
    page = show(draw(EXAMPLES / "petersen.ghd.json", to=to), to)
    assert seen(page.locator(".node")) and 12 <= text_size(page) <= 16 and flaws(page) == []


@pytest.mark.parametrize("shape", SHAPES)
def test_an_svg_file_opens_on_the_root_and_leads_to_the_first_violation(show, shape):
    page = show(draw(report(shape)), "svg", (1000, 600))
    assert text_size(page) >= READABLE and head_is_seen(page, 0) and flaws(page) == []
    assert page.locator("svg").bounding_box()["width"] <= 960
    if violations := report(shape).violations:
        lead = page.locator("text", has_text=f"First violation: {violations[0]}"[:60])
        assert seen(lead) and not head_is_seen(page, first(shape))
        page.locator("a").click()
        assert head_is_seen(page, first(shape))


@pytest.mark.parametrize("shape", [PATH, "wide and invalid"])
def test_a_page_in_a_notebook_opens_well_even_if_its_cell_was_hidden(show, shape):
    notebook = show(
        f"<!DOCTYPE html><div hidden>{draw(report(shape), to='html')._repr_html_()}</div>", window=(900, 700)
    )
    notebook.locator("div").evaluate("(cell) => { cell.hidden = false; }")
    page = notebook.frames[1]
    page.wait_for_function("() => innerWidth > 0")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert text_size(page) >= READABLE and head_is_seen(page, first(shape))
    assert shape != PATH or share_of_width(page) >= 0.75


def test_a_notebook_need_not_shrink_a_wide_tree_to_a_sliver(show):
    """JupyterLab shows an SVG as an image that is at most as wide as the cell."""
    source = base64.b64encode(report("wide and invalid")._repr_svg_().encode()).decode()
    page = show(f'<img style="max-width: 100%" src="data:image/svg+xml;base64,{source}">', window=(920, 700))
    assert 12 * page.locator("img").evaluate("(image) => image.width / image.naturalWidth") >= READABLE


def luminance(colour):
    """Of "rgb(r, g, b)", as the Web Content Accessibility Guidelines define it."""
    channels = [int(value) / 255 for value in colour[4:-1].split(",")]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize(("to", "scheme"), [("html", "light"), ("html", "dark"), ("svg", "dark")])
def test_text_stands_out_in_light_and_dark(show, to, scheme):
    page = show(draw(report("wide and invalid"), to=to), to, scheme=scheme)
    pairs = page.locator("svg text").evaluate_all("""(texts) => texts.map((text) => {
        const ground = text.closest(".chip, .node")?.querySelector("rect") ?? document.querySelector(".paper");
        return [getComputedStyle(text).fill, getComputedStyle(ground).fill];
    })""")
    for ink, ground in set(map(tuple, pairs)):
        darker, lighter = sorted([luminance(ink), luminance(ground)])
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5
        assert (luminance(ground) == darker) == ((to, scheme) == ("html", "dark"))
