"""An emitted pair under the formulas of its opening comment. See run.sh.

The term y of f is explicit, and the rest implicit.
"""
import importlib
from typing import Any

import numpy as np

m = importlib.import_module("method")


def weighted(key: str, k: Any) -> Any:
    return (getattr(m, "explicit_" + key) @ k[0]
            + getattr(m, "implicit_" + key) @ k[1])


for steps in 4, 8, 16, 32, 64, 128:
    dt, y, sizes = 1 / steps, 1.0, []
    for t in np.arange(steps) * dt:
        k = np.zeros((2, m.stages))
        cosines = np.cos(t + m.implicit_alpha_sums * dt)
        for _ in range(100):  # a fixed-point iteration on all stages
            stages = y + weighted("alpha", k)
            k = dt * np.array([stages, -stages ** 2 * cosines - stages])
        y1 = y + weighted("b", k)
        bend = np.polyval(weighted("dense", k)[::-1], 0.3)
        within = 0.7 * y + 0.3 * (y1 - 0.7 * bend)
        sizes.append([y1 - 1 / (1 + np.sin(t + dt)),
                      y1 - y - weighted("bhat", k),
                      within - 1 / (1 + np.sin(t + 0.3 * dt))])
        y = y1
    for quantity, size in zip(("main", "estimate", "dense"),
                              np.abs(sizes).max(axis=0)):
        print(quantity, steps, size)
