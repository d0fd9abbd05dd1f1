"""@TITLE@

Let your solver take one step of length 1 from t = 0 and y = 0, and print y:

    import numpy, equations
    y = your_step(equations.f, 0.0, numpy.zeros(equations.SIZE), 1.0)
    print(*y.tolist())

Then pipe the output into: @COMMAND@
"""
import itertools
import math
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# f of component i is the product of CHILDREN[FIRST[i]:FIRST[i + 1]], in which
# -1 is t. An algebraic component also subtracts itself.
# @DATA@

_calls = itertools.count()


def _children(i: int) -> list[int]:
    return CHILDREN[FIRST[i]:FIRST[i + 1]]


def _rows(implicit: Optional[bool]) -> list[int]:
    return [i for i in range(SIZE) if implicit in (None, IMPLICIT[i])]


def f(t: float, y: Array, implicit: Optional[bool] = None) -> Array:
    """All of f, or the implicit or explicit part of a split problem.

    To recover a table, call k prints its arguments and returns unit vector k.
    """
    out = np.zeros(SIZE, np.result_type(np.asarray(y).dtype, np.float32))
    if RECOVER:
        print(float(t), *map(float, y))
        out[:] = np.arange(SIZE) == next(_calls)
        return out
    values = [*y, t]
    for i in _rows(implicit):
        product = math.prod(values[j] for j in _children(i))
        out[i] = product - y[i] if ALGEBRAIC[i] else product
    return out


def _derivatives(t: float, y: Array, implicit: Optional[bool]) -> Array:
    """The Jacobian, with df/dt as one more column."""
    values = [*y, t]
    out = np.zeros((SIZE, SIZE + 1),
                   np.result_type(np.asarray(y).dtype, np.float32))
    for i in _rows(implicit):
        factors = [values[j] for j in _children(i)]
        out[i, i] = -ALGEBRAIC[i]
        for k, j in enumerate(_children(i)):
            out[i, j] += math.prod(factors[:k] + factors[k + 1:])
    return out


def jacobian(t: float, y: Array, implicit: Optional[bool] = None) -> Array:
    if RECOVER:
        print("jacobian")
    return _derivatives(t, y, implicit)[:, :-1].copy()


def dfdt(t: float, y: Array, implicit: Optional[bool] = None) -> Array:
    return _derivatives(t, y, implicit)[:, -1].copy()


def mass() -> Array:
    """The matrix M of M y' = f."""
    return np.diag(1.0 - np.array(ALGEBRAIC))
