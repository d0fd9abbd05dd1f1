"""The order and the table of a running solver, from one step."""

import ctypes
import inspect
import types
from typing import Any, Callable, List, Optional, Tuple

from . import _library as lib
from .result import Result
from .tableau import Tableau

# Not 1/2, at which some interpolants gain an order.
_WITHIN_STEP = 0.625


class _Options(lib.Struct):
    c_name = "rs_probe_options"
    _fields_ = [("order", ctypes.c_int), ("dae", ctypes.c_bool),
                ("split", ctypes.c_bool), ("recover", ctypes.c_bool),
                ("reserved", ctypes.c_int * 8)]


class _State(lib.Struct):
    c_name = "rs_probe_state"
    _fields_ = [("path", ctypes.c_char_p), ("text", ctypes.c_char_p),
                ("step", ctypes.c_double), ("digits", ctypes.c_int),
                ("reserved", ctypes.c_int * 8)]


class Equations:
    """The right side f(t, y) of the tree equations, for a step function.

    `jacobian` and `dfdt` take t and y, and with `implicit=True` belong to the
    implicit part alone. `explicit` and `implicit` are the parts of a split f.
    """

    def __init__(self, options: _Options) -> None:
        self._probe = lib.create("rs_probe_create", "rs_probe_free", options)
        self._printed: List[object] = []
        source = ctypes.c_void_p()
        lib.run("rs_probe_source", ctypes.byref(source), self._probe, "python")
        self._module: Any = types.ModuleType("equations")
        self._module.print = lambda *words: self._printed.extend(words)
        exec(lib.take(source), vars(self._module))
        self.size: int = self._module.SIZE
        self.jacobian: Callable[..., Any] = self._module.jacobian
        self.dfdt: Callable[..., Any] = self._module.dfdt

    def __call__(self, t: float, y: Any) -> Any:
        return self._module.f(t, y)

    def explicit(self, t: float, y: Any) -> Any:
        return self._module.f(t, y, implicit=False)

    def implicit(self, t: float, y: Any) -> Any:
        return self._module.f(t, y, implicit=True)

    @property
    def mass(self) -> Any:
        """The matrix M of M y' = f."""
        return self._module.mass()

    def _state(self, time: float, values: Any) -> _State:
        words = [*self._printed, *map(float, values)]
        return _State(text=" ".join(map(str, words)), step=float(time))

    def _step(self, solver: Any, step: float,
              dense: bool) -> Tuple[float, Any]:
        """A time, and the solver's state there."""
        start = self._module.np.zeros(self.size)
        if not inspect.isclass(solver):
            return step, solver(self, 0.0, start, step)
        taken = inspect.signature(solver).parameters
        options = {name: value for name, value in
                   (("jac", self.jacobian), ("dfdt", self.dfdt))
                   if name in taken}
        if any(self._module.ALGEBRAIC):
            if "mass" not in taken:
                raise TypeError(f"{solver.__name__} takes no mass matrix")
            options["mass"] = self.mass
        stepper = solver(self, 0.0, start, step, first_step=step, atol=1e6,
                         **options)
        # Radau would take the huge tolerance for its Newton iteration too.
        stepper.newton_tol = 1e-17
        message = stepper.step()
        if stepper.status == "failed":
            raise RuntimeError(f"{solver.__name__} failed: {message}")
        time = stepper.t * (_WITHIN_STEP if dense else 1)
        return time, stepper.dense_output()(time) if dense else stepper.y


def _judge(solver: Any, options: _Options, step: float, dense: bool) -> Result:
    equations = Equations(options)
    result = lib.create(
        "rs_probe_judge", "rs_probe_result_free", equations._probe,
        equations._state(*equations._step(solver, step, dense)))
    return Result.parse(lib.text("rs_probe_json", result),
                        lib.text("rs_probe_text", result))


def _at_highest_order(judge: Callable[[int], Result], highest: int) -> Result:
    """The report on the last order that any class of problems reaches."""
    reached = judge(1)
    for order in range(2, highest + 1):
        report = judge(order)
        if max(report["order"].values()) < order:
            return reached if report["verdict"] == "fails" else report
        reached = report
    return reached


def probe(solver: Any, order: Optional[int] = None, *, dae: bool = False,
          split: bool = False, step: float = 1.0) -> Result:
    """The keys of `rowsmith probe --json` for one step of a solver.

    The solver is a class for solve_ivp, or a function `step(f, t, y, h)` that
    returns the new state; f is an `Equations`. Without `order`, the report is
    on the highest order reached, up to 8 for DAEs and split problems and
    otherwise 12. For a class, "dense" holds such a report on the interpolant.
    """
    def judge(tested: int, dense: bool = False) -> Result:
        return _judge(solver, _Options(order=tested, dae=dae, split=split),
                      step, dense)

    report = judge(order) if order is not None else _at_highest_order(
        judge, 8 if dae or split else 12)
    if inspect.isclass(solver):
        report["dense"] = _at_highest_order(
            lambda tested: judge(tested, dense=True), report["tested_order"])
    return report


def recover(solver: Any, order: int = 0, *, step: float = 1.0) -> Tableau:
    """The table of an explicit solver, which is given as for `probe`.

    `order` is the order that the table should have, for its check.
    """
    equations = Equations(_Options(order=order, recover=True))
    return Tableau._made_by(
        "rs_probe_recover", equations._probe,
        equations._state(*equations._step(solver, step, dense=False)))
