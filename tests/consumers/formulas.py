"""The emitted module under the formulas of its opening comment. See run.sh.

A DA method gets the problem as x' = z, 0 = z + x^2 cos t.
"""
import importlib
from typing import Any, Dict, List

import numpy as np

m = importlib.import_module("method")
classical = m.form == "classical"


def f(t: float, y: Any) -> Any:
    return -y * y * np.cos(t)


def exact(t: float) -> Any:
    return 1 / (1 + np.sin(t))


def stage(i: int, t: float, y: Any, dt: float, k: Any) -> Any:
    """Stage i from the earlier rows of k; the later ones are still zero."""
    t_i = t + m.alpha_sums[i] * dt
    y_i = y + (m.alpha if classical else m.a)[i] @ k
    if m.scheme == "rk":
        return dt * f(t_i, y_i)
    f_y, f_t = -2 * y[0] * np.cos(t), y[0] ** 2 * np.sin(t)
    time_term = dt * m.gamma_sums[i] * f_t
    if m.scheme == "row" and classical:
        return dt * (f(t_i, y_i) + f_y * m.gamma[i] @ k + time_term) / (
            1 - dt * m.gamma[i, i] * f_y)
    if m.scheme == "row":
        return (f(t_i, y_i) + m.c[i] @ k / dt + time_term) / (
            1 / (dt * m.gamma) - f_y)
    g = y_i[1] - f(t_i, y_i[0]) - time_term
    if classical:
        kx, sums = dt * y_i[1], m.gamma[i] @ k
        gamma = m.gamma[i, i]
        return kx, -(g - f_y * (sums[0] + gamma * kx) + sums[1]) / gamma
    ux = m.gamma * (dt * y_i[1] + m.c[i] @ k[:, 0])
    return ux, -(g - f_y * ux)


for steps in 4, 8, 16, 32, 64, 128:
    dt = 1 / steps
    y = np.array([1.0, -1.0] if m.scheme == "da" else [1.0])
    sizes: Dict[str, List[float]] = {"main": [], "estimate": [], "dense": []}
    for t in np.arange(steps) * dt:
        k = np.zeros((m.stages, len(y)))
        for i in range(m.stages):
            k[i] = stage(i, t, y, dt, k)
        y1 = y + (m.b if classical else m.m) @ k
        sizes["main"].append(y1[0] - exact(t + dt))
        sizes["estimate"].append(((m.b - m.bhat if classical else m.e) @ k)[0])
        if hasattr(m, "dense") or hasattr(m, "h"):
            rows = -m.dense if classical else m.h
            bend = 0.3 ** np.arange(len(rows)) @ rows @ k
            within = 0.7 * y + 0.3 * (y1 + 0.7 * bend)
            sizes["dense"].append(within[0] - exact(t + 0.3 * dt))
        y = y1
    for quantity, values in sizes.items():
        print(quantity, steps, np.abs(values).max(initial=0))
