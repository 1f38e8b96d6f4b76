"""The import path under which `stats` was released. The code is in `commands/stats.py`."""

from .commands.stats import Measure, Stats, stats

__all__ = ["Measure", "Stats", "stats"]
