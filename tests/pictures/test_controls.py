"""Every control of the page, worked with the mouse and the keyboard in Chromium."""

import pytest
from on_screen import READABLE, head_is_seen, node, report, seen, text_size
from support import EXAMPLES, ROOT

from refimpl import draw, solve

BUTTONS = {"Previous": "p", "Next": "n", "Clear": "Escape", "Zoom out": "-", "Zoom in": "+", "Fit": "0", "1:1": "1"}
BUTTONS |= {"Start": "Home"}


@pytest.fixture
def broken(show):
    """A path of three nodes with the bags {x, y}, {y, z} and {x, z}."""
    return show(draw(ROOT / "certificates/forgeries/connectedness.json", to="html"))


@pytest.fixture
def wide(show):
    return show(draw(report("wide and invalid"), to="html"))


def status(page):
    return page.locator("#status").inner_text()


def lit(page):
    return [page.locator(selector).count() for selector in (".node.lit", ".node.full", ".arc.lit")]


def current(page):
    return [title.split(",")[0] for title in page.locator("#node:visible h2").all_inner_texts()]


@pytest.mark.parametrize("by", ["button", "key"])
def test_the_toolbar(wide, by):
    def press(name):
        if by == "key":
            wide.keyboard.press(BUTTONS[name])
        else:
            wide.locator("nav").get_by_role("button", name=name, exact=True).click()

    assert wide.locator("nav button").count() == len(BUTTONS)
    press("Fit")
    assert seen(wide.locator(".node")) and text_size(wide) < 6
    press("1:1")
    assert text_size(wide) == pytest.approx(12, abs=0.1)
    press("Zoom in")
    assert text_size(wide) > 14
    press("Zoom out")
    assert text_size(wide) == pytest.approx(12, abs=0.1)
    for name, number in [("Next", 0), ("Next", 1), ("Previous", 0), ("Previous", 80)]:
        press(name)
        assert current(wide) == [f"node {number}"] and seen(node(wide, number))
    press("Clear")
    assert current(wide) == []
    press("Zoom out")
    press("Start")
    assert head_is_seen(wide, 57) and text_size(wide) >= READABLE


@pytest.mark.parametrize("place", ["#names", "#stage"])
def test_picking_vertices_and_edges(broken, place):
    hint = status(broken)
    for name, counts, sentence in [
        ("x", [2, 2, 0], "Vertex x is in 2 nodes, which fall into 2 separate parts."),
        ("z", [2, 2, 1], "Vertex z is in 2 nodes, which form a subtree."),
        ("s", [1, 1, 0], "Edge s = {y, z} lies in 1 bag and is used by 1 cover."),
        ("s", [0, 0, 0], hint),
    ]:
        broken.locator(place).get_by_text(name, exact=True).first.click()
        assert (lit(broken), status(broken)) == (counts, sentence)


def test_picking_a_node_and_then_a_name_in_its_panel(broken):
    node(broken, 0).locator(".muted").click()
    assert current(broken) == ["node 0"] and broken.locator("#node button").all_inner_texts() == ["x", "y", "r"]
    broken.locator("#node button").first.click()
    broken.keyboard.press("n")
    assert current(broken) == ["node 2"], "node 1 does not hold x"
    broken.locator("#stage svg").click(position={"x": 3, "y": 3})
    assert (current(broken), lit(broken)) == ([], [0, 0, 0])


def test_each_violation_leads_to_its_node(wide):
    buttons = wide.locator("li button").all()
    for button, violation in zip(buttons, report("wide and invalid").violations, strict=True):
        button.click()
        assert current(wide) == [f"node {violation.node}"] and seen(node(wide, violation.node))
        assert status(wide).startswith(f"Vertex {violation.vertex} is in")


def test_each_part_of_a_proof_opens_and_can_be_picked(show):
    page = show(draw(EXAMPLES / "petersen.ghd.json", to="html"))
    parts = page.locator("details").all()
    assert len(parts) == 3
    for part in parts:
        button = part.locator("button").first
        was_open = button.is_visible()
        part.locator("summary").click()
        assert button.is_visible() != was_open
        if was_open:
            part.locator("summary").click()
        button.click()
        assert button.get_attribute("aria-pressed") == "true" and lit(page)[0] > 0


def test_finding_a_name(wide):
    wide.keyboard.press("/")
    wide.keyboard.type("vertex10_1")
    assert wide.locator("#names button").all_inner_texts() == ["vertex10_1"]
    wide.keyboard.press("Enter")
    assert status(wide) == "Vertex vertex10_1 is in 1 node." and seen(node(wide, 10))
    wide.locator("#search").fill("nothing")
    assert wide.locator("#names").inner_text() == "No such name."


def test_dragging_and_the_wheel(wide):
    before = node(wide, 57).bounding_box()
    wide.mouse.move(before["x"] + 20, before["y"] + 10)
    wide.mouse.down()
    wide.mouse.move(before["x"] + 120, before["y"] + 10, steps=2)
    wide.mouse.up()
    assert node(wide, 57).bounding_box()["x"] == pytest.approx(before["x"] + 100, abs=2)
    assert current(wide) == [], "a drag is no click"
    wide.keyboard.down("Control")
    wide.mouse.wheel(0, -120)
    wide.keyboard.up("Control")
    wide.wait_for_function("() => document.querySelector('.chip text').getScreenCTM().a > 1.2")
    assert node(wide, 57).bounding_box()["x"] == pytest.approx(before["x"] + 90, abs=10), "it stays at the pointer"


def test_a_click_from_afar_zooms_in_there(wide):
    wide.keyboard.press("0")
    node(wide, 20).click()
    assert text_size(wide) >= READABLE and seen(node(wide, 20))


def test_names_stay_text(show):
    names = ["<b>x</b>", "</script><!--", "&amp;$view"]
    page = show(draw(solve({"e": names}), to="html"))
    node(page, 0).locator(".muted").click()
    for place in ("#names", "#node", "#stage"):
        assert set(page.locator(f"{place} .vertex").all_text_contents()) == set(names)


def test_a_page_without_a_tree_takes_every_key(show):
    page = show(draw(b"s htd 1 1 9 9\nb 1 1\nw 1 1 1\n", {"1": ["1"]}, to="html"))
    for key in BUTTONS.values():
        page.keyboard.press(key)
    assert seen(page.locator("li")) and not page.locator("#stage").is_visible()


@pytest.mark.parametrize("is_checked", [False, True])
def test_each_column_of_a_query_finds_its_vertex(show, is_checked):
    query = b"SELECT 1 FROM knows a, knows b, knows c WHERE a.Dst = b.Src AND b.Dst = c.Src AND c.Dst = a.Src"
    page = show(draw(solve(query).certificate, query, to="html") if is_checked else draw(query, to="html"))
    for one, other in [("a.dst", "b.src"), ("b.dst", "c.src"), ("a.src", "c.dst")]:
        for column in (one, other):
            page.locator("#search").fill(column.upper())
            page.keyboard.press("Enter")
            assert status(page).endswith(f"Its columns are {one}, {other}.")
    page.locator("#search").fill("Dst")
    assert sorted(page.locator("#names button").all_inner_texts()) == ["a.dst", "b.dst", "c.dst"]
    page.locator("#search").fill("knows")
    page.keyboard.press("Enter")
    assert status(page).endswith("Its table is knows.")
