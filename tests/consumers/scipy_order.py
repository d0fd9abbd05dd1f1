"""The errors of an emitted SciPy solver with fixed steps. See run.sh.

The problem is x' = z, epsilon z' = -z - x^2 cos t + epsilon z_exact'(t), which
is stiff and depends on t. A DA method gets it with epsilon = 0, and an
explicit one with epsilon = 1.
"""
# mypy: disable-error-code=import
from typing import Any

import numpy as np
from method import method
from scipy.integrate import solve_ivp

EPSILON = {"row": 1e-10, "da": 0, "rk": 1}[method.scheme]


def exact(t: Any) -> Any:
    return 1 / (1 + np.sin(t))


def f(t: float, y: Any) -> Any:
    x = exact(t)
    forcing = x * x * (np.sin(t) + 2 * x * np.cos(t) ** 2)
    miss = -y[1] - y[0] ** 2 * np.cos(t)
    return [y[1], miss / EPSILON + forcing if EPSILON else miss]


def jacobian(t: float, y: Any) -> Any:
    return [[0, 1], np.array([-2 * y[0] * np.cos(t), -1]) / (EPSILON or 1)]


for steps in 4, 8, 16, 32, 64, 128:
    result = solve_ivp(f, (0, 1), [1, -1], method=method, jac=jacobian,
                       mass=None if EPSILON else [1, 0], rtol=1e3, atol=1e3,
                       first_step=1 / steps, max_step=1 / steps,
                       dense_output=True)
    assert result.success and len(result.t) == steps + 1
    within = result.t[:-1] + 0.3 / steps
    print("main", steps, abs(result.y[0] - exact(result.t)).max())
    print("dense", steps, abs(result.sol(within)[0] - exact(within)).max())
