"""solve_ivp.py MODULE CLASS STEP [TIME]: one step of a SciPy solver.

With a time, it prints the solver's interpolant there.
"""
import importlib
import sys

import numpy as np

import equations

method = getattr(importlib.import_module(sys.argv[1]), sys.argv[2])
step = float(sys.argv[3])
options = {}
if sys.argv[2] == "Radau":
    options = dict(jac=equations.jacobian)
elif sys.argv[1] == "emitted":
    options = dict(jac=equations.jacobian, dfdt=equations.dfdt)
    if any(equations.ALGEBRAIC):
        options["mass"] = equations.mass()
solver = method(equations.f, 0.0, np.zeros(equations.SIZE), step,
                first_step=step, atol=1e6, **options)
solver.newton_tol = 1e-17
solver.step()
state = solver.dense_output()(float(sys.argv[4])) if sys.argv[4:] else solver.y
print(*state.tolist())
