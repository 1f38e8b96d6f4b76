"""Plots instances solved against time, from the rows that benchmark.py writes. It needs matplotlib.

python tests/scripts/plot.py ROWS PLOT.svg
"""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt

PUBLISHED = {"hd": ("hw", "det-k-decomp"), "ghd": ("ghw", "Triangulator"), "fhd": ("fhw", "Triangulator")}
SECONDS = 10


def curve(axes, times, label, **style):
    times = sorted(time for time in times if time is not None and time <= SECONDS)
    counts = [*range(len(times) + 1), len(times)]
    axes.step([0, *times, SECONDS], counts, where="post", label=f"{label}: {len(times)}", **style)


def main(rows_path, plot_path):
    rows = [json.loads(line) for line in Path(rows_path).read_text().splitlines()]
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "refimpl", "font.size": 9})
    figure, panels = plt.subplots(1, len(PUBLISHED), figsize=(9, 3), sharey=True, layout="constrained")
    for axes, (kind, (width, solver)) in zip(panels, PUBLISHED.items(), strict=True):
        own = [row for row in rows if row["kind"] == kind]
        curve(axes, [row["seconds"] for row in own if row["status"] == "optimal"], "refimpl, certified")
        curve(axes, [row["published_seconds"] for row in own], f"{solver}, as published", color="grey", linestyle="--")
        axes.set(title=width, xlabel="seconds", xscale="log", xlim=(0.05, SECONDS), ylim=(0, len(own) or 1))
        axes.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
        axes.grid(alpha=0.3)
        axes.legend(loc="upper left", frameon=False)
    panels[0].set_ylabel("instances solved")
    figure.savefig(plot_path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main(*sys.argv[1:])
