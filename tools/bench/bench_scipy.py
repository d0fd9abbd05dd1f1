"""The emitted Smith6P beside SciPy's Radau and BDF: CPU time for an error.

Each solver runs at a range of tolerances, in turns. The time for an error of
1e-6 at the end point is interpolated, in log-log scale, between the last run
that misses it and the next. The error is the largest relative one of any
component.
"""
# mypy: disable-error-code=import
import time
from typing import Any, Callable, Dict, List, NamedTuple, Tuple

import numpy as np
import scipy.sparse
from scipy.integrate import solve_ivp
from smith6p import Smith6P

TARGET = 1e-6
TOLERANCES = 10 ** -np.arange(3, 9.6, 0.5)
SOLVERS = {"Smith6P": Smith6P, "Radau": "Radau", "BDF": "BDF"}


class Problem(NamedTuple):
    name: str
    f: Callable[[float, Any], Any]
    jacobian: Callable[[float, Any], Any]
    start: Any
    end: float
    smallest: float  # atol / rtol, and the floor of a relative error


def robertson(t: float, y: Any) -> Any:
    slow, fast = 0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return np.array([-slow, slow - fast, fast])


def robertson_jacobian(t: float, y: Any) -> Any:
    return np.array([[-0.04, 1e4 * y[2], 1e4 * y[1]],
                     [0.04, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1]],
                     [0, 6e7 * y[1], 0]])


HIRES_LINEAR = np.array([[-1.71, 0.43, 8.32, 0, 0, 0, 0, 0],
                         [1.71, -8.75, 0, 0, 0, 0, 0, 0],
                         [0, 0, -10.03, 0.43, 0.035, 0, 0, 0],
                         [0, 8.32, 1.71, -1.12, 0, 0, 0, 0],
                         [0, 0, 0, 0, -1.745, 0.43, 0.43, 0],
                         [0, 0, 0, 0.69, 1.71, -0.43, 0.69, 0],
                         [0, 0, 0, 0, 0, 0, -1.81, 0],
                         [0, 0, 0, 0, 0, 0, 1.81, 0]])
HIRES_SOURCE = np.array([0.0007, 0, 0, 0, 0, 0, 0, 0])
HIRES_BINDING = 280 * np.array([0.0, 0, 0, 0, 0, -1, 1, -1])


def hires(t: float, y: Any) -> Any:
    return HIRES_LINEAR @ y + HIRES_SOURCE + HIRES_BINDING * (y[5] * y[7])


def hires_jacobian(t: float, y: Any) -> Any:
    jacobian = HIRES_LINEAR.copy()
    jacobian[:, 5] += HIRES_BINDING * y[7]
    jacobian[:, 7] += HIRES_BINDING * y[5]
    return jacobian


def van_der_pol(t: float, y: Any) -> Any:
    return np.array([y[1], 1e6 * ((1 - y[0] ** 2) * y[1] - y[0])])


def van_der_pol_jacobian(t: float, y: Any) -> Any:
    return np.array([[0, 1], [-1e6 * (2 * y[0] * y[1] + 1),
                              1e6 * (1 - y[0] ** 2)]])


def forced(t: float, y: Any) -> Any:
    return -1e3 * (y ** 3 - (2 + np.sin(t)) ** 3) + np.cos(t)


def forced_jacobian(t: float, y: Any) -> Any:
    return np.diag(-3e3 * y ** 2)


CELLS = 250
GRID = np.arange(1, CELLS + 1) / (CELLS + 1)
RATE = (CELLS + 1) ** 2 / 50
DIFFUSION = scipy.sparse.block_diag(
    [RATE * scipy.sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], (CELLS, CELLS))]
    * 2, format="csc")
INFLOW = np.zeros(2 * CELLS)
INFLOW[[0, CELLS - 1, CELLS, -1]] = RATE * np.array([1, 1, 3, 3])


def brusselator(t: float, y: Any) -> Any:
    u, v = y[:CELLS], y[CELLS:]
    made = u * u * v - 3 * u
    return DIFFUSION @ y + INFLOW + np.concatenate([1 + made - u, -made])


def brusselator_jacobian(t: float, y: Any) -> Any:
    u, v = y[:CELLS], y[CELLS:]
    return DIFFUSION + scipy.sparse.diags(
        [3 - 2 * u * v, np.concatenate([2 * u * v - 4, -u * u]), u * u],
        [-CELLS, 0, CELLS], format="csc")


PROBLEMS = [
    Problem("Robertson", robertson, robertson_jacobian, [1, 0, 0], 1e5, 1e-6),
    Problem("HIRES", hires, hires_jacobian, [1, 0, 0, 0, 0, 0, 0, 0.0057],
            321.8122, 1e-4),
    Problem("van der Pol", van_der_pol, van_der_pol_jacobian, [2, 0], 2, 1),
    Problem("forced cubic", forced, forced_jacobian, [2], 10, 1),
    Problem("Brusselator", brusselator, brusselator_jacobian,
            np.r_[1 + np.sin(2 * np.pi * GRID), np.full(CELLS, 3)], 10, 1)]


def solve(problem: Problem, method: Any, rtol: float,
          options: Dict[str, Any]) -> Tuple[Any, float]:
    began = time.process_time()
    result = solve_ivp(problem.f, (0, problem.end), problem.start,
                       method=method, rtol=rtol, atol=rtol * problem.smallest,
                       **options)
    assert result.success, result.message
    return result.y[:, -1], time.process_time() - began


def time_for_target(runs: List[Tuple[float, float]]) -> float:
    """From pairs of error and time, by falling tolerance."""
    misses = [k for k, (error, _) in enumerate(runs) if error >= TARGET]
    if not misses:
        return runs[0][1]
    errors, seconds = np.log(runs[misses[-1]:][:2][::-1]).T
    return float(np.exp(np.interp(np.log(TARGET), errors, seconds)))


def race(problem: Problem, exact: Any, options: Dict[str, Any]) -> List[float]:
    runs: Dict[str, List[Tuple[float, float]]] = {name: [] for name in SOLVERS}
    for rtol in TOLERANCES:
        for name, method in SOLVERS.items():
            if sum(error < TARGET for error, _ in runs[name][-2:]) < 2:
                y, seconds = solve(problem, method, rtol, options)
                again = solve(problem, method, rtol, options)[1]
                error = abs(y - exact) / (abs(exact) + problem.smallest)
                runs[name].append((error.max(), min(seconds, again)))
    return [time_for_target(runs[name]) for name in SOLVERS]


def main() -> None:
    print(f"{'problem':14}{'Jacobian':13}{'Smith6P':>10}"
          f"{'Radau / it':>12}{'BDF / it':>10}")
    for problem in PROBLEMS:
        given = {"jac": problem.jacobian}
        exact = solve(problem, "Radau", 1e-10, given)[0]
        pattern = problem.jacobian(0, np.ones(len(problem.start)))
        differences = ({"jac_sparsity": pattern}
                       if scipy.sparse.issparse(pattern) else {})
        for label, options in ("given", given), ("differences", differences):
            ours, radau, bdf = race(problem, exact, options)
            print(f"{problem.name:14}{label:13}{1e3 * ours:7.1f} ms"
                  f"{radau / ours:12.2f}{bdf / ours:10.2f}", flush=True)


if __name__ == "__main__":
    main()
