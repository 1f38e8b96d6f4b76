"""Trees of awkward shapes, and what a browser shows of them."""

from functools import cache

from refimpl import Decomposition, Node, check

READABLE = 10.9  # pixels: the manual promises 11

# For each shape: the parents, the size of a bag, and the nodes that have no cover, in the order of the file.
SHAPES = {
    "path of large bags": ([None, *range(13)], 60, []),
    "wide": ([None] + [0] * 80, 2, []),
    "wide and invalid": ([None] + [0] * 80, 2, [57, 70]),
    "deep and invalid": ([None, *range(149)], 2, [100]),
    "two fans": ([None, 0, 0] + [1] * 30 + [2] * 30, 4, []),
    "huge bags and invalid": ([None, 0, 0, 0, 1, 1], 110, [5]),
    "first violation is the deeper": ([None, *range(30), 0], 2, [30, 31]),
}


@cache
def report(shape):
    parents, size, broken = SHAPES[shape]
    edges = {
        f"e{i}": [f"vertex{i}_{j}" for j in range(size)] + [f"vertex{parent}_0"] * (parent is not None)
        for i, parent in enumerate(parents)
    }
    nodes = (
        Node(i, parent, frozenset(edges[f"e{i}"]), {} if i in broken else {f"e{i}": 1})
        for i, parent in enumerate(parents)
    )
    return check(Decomposition(tuple(nodes)), edges)


def first(shape):
    """The id of the node with the first violation, or else of the root."""
    return next(iter(SHAPES[shape][2]), 0)


def node(page, number):
    return page.locator(f"xpath=//*[contains(@class, 'node')][*[text()='node {number}']]")


def text_size(page):
    """Of the names in the tree, in pixels on the screen."""
    return page.locator(".chip text").first.evaluate(
        "(text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a"
    )


def seen(elements):
    """Whether there are some, and all lie wholly within the window and the part of the page that scrolls."""
    return elements.evaluate_all("""(elements) => elements.length > 0 && elements.every((element) => {
        const stage = element.closest("#stage"), box = element.getBoundingClientRect();
        const { left, top } = stage?.getBoundingClientRect() ?? { left: 0, top: 0 };
        const right = Math.min(innerWidth, left + (stage?.clientWidth ?? Infinity));
        const bottom = Math.min(innerHeight, top + (stage?.clientHeight ?? Infinity));
        return box.width > 0 && box.left >= left && box.top >= top && box.right <= right && box.bottom <= bottom;
    })""")


def head_is_seen(page, number):
    """The node's title and weight, which span its width, and the first line of its violations."""
    box = node(page, number)
    return seen(box.locator(".muted, .cost").or_(box.locator(".wrong").first))


def share_of_width(page):
    """The width of the widest box, as a share of that of the part of the page that shows the tree."""
    widest = page.locator(".box").evaluate_all("(all) => Math.max(...all.map((b) => b.getBoundingClientRect().width))")
    return widest / page.locator("#stage").evaluate("(stage) => stage.clientWidth")


def flaws(page):
    """What sticks out of its box or the picture, or overlaps, and the lines that do not end on top of their boxes."""
    return page.evaluate("""() => {
        const rect = (element) => element.getBoundingClientRect(), found = [];
        const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
        const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        function examine(elements, frame) {
            const rects = [...elements].map(rect);
            rects.forEach((a, i) => {
                if (!inside(a, frame) || rects.some((b, j) => j < i && meet(a, b))) found.push(elements[i].textContent);
            });
        }
        const nodes = document.querySelectorAll(".node");
        examine(nodes, rect(document.querySelector("svg")));
        for (const node of nodes) examine(node.querySelectorAll(":scope > :not(.box)"), rect(node.firstChild));
        for (const arc of document.querySelectorAll(".arc")) {
            const end = arc.getPointAtLength(arc.getTotalLength()).matrixTransform(arc.getScreenCTM());
            const box = rect(nodes[arc.dataset.node].firstChild);
            if (Math.abs(end.y - box.top) > 2 || end.x < box.left || end.x > box.right) found.push(arc.outerHTML);
        }
        return found;
    }""")
