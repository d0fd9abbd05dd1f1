"""Emitted SciPy solvers as a user calls them. See run.sh."""
# mypy: disable-error-code=import
import importlib
import math
import unittest
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
from scipy.integrate import solve_ivp

SMITH6P, NO_DENSE, SMITH7P, DA, RODAS, UNEQUAL, EXPLICIT = (
    importlib.import_module(name).method
    for name in ("smith6p", "smith6p10", "smith7p", "tsit5da", "rodas_shape",
                 "unequal_diagonal", "fehlberg45"))
TIGHT = {"rtol": 1e-6, "atol": 1e-6}


def prothero_robinson(t: float, y: Any) -> Any:
    return -1e6 * (y - np.sin(t)) + np.cos(t)


def robertson(t: float, y: Any, conserve: bool = False) -> Any:
    slow, fast = 0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return [-slow, slow - fast, sum(y) - 1 if conserve else fast]


def rectifier(t: float, y: Any) -> Any:
    current = 1e-9 * (math.exp((y[1] - y[0]) / 0.05) - 1)
    return [(current - y[0] / 1000) / 1e-5,
            (5 * math.sin(100 * math.pi * t) - y[1]) / 10 - current]


def circle(t: float, y: Any) -> Any:
    """x' = z and 0 = x^2 + z^2 - 1, which x = sin t solves."""
    return np.array([y[1], y[0] ** 2 + y[1] ** 2 - 1])


class Solver(unittest.TestCase):
    def solve(self, *arguments: Any, **options: Any) -> Any:
        result = solve_ivp(*arguments, **{"method": SMITH6P, **options})
        self.assertTrue(result.success, result.message)
        return result

    def assert_near(self, values: Any, exact: Any, tolerance: Any) -> None:
        self.assertLess(np.max(abs(values - exact) / tolerance), 1)

    def test_float32_arguments_act_as_their_values(self) -> None:
        def solve(kind: Any, key: str) -> Any:
            options = {"max_step": 2.0 ** -5, "first_step": 2.0 ** -10,
                       "rtol": 2.0 ** -33, "atol": 2.0 ** -33,
                       "t_eval": np.arange(17) / 16}
            options[key] = kind(options[key])
            return self.solve(circle, (0, 1), [0, 1], mass=[1, 0],
                              dense_output=True, **options)

        for key in "max_step", "first_step", "rtol", "atol", "t_eval":
            single, double = solve(np.float32, key), solve(np.float64, key)
            np.testing.assert_array_equal(single.sol.ts, double.sol.ts, key)
            np.testing.assert_array_equal(single.y, double.y, key)
        solver = SMITH6P(lambda t, y: -y, np.float32(0), [1], np.float32(1))
        while solver.status == "running":
            solver.step()
            self.assertIsInstance(solver.t, float)

    def test_an_explicit_table_needs_no_jacobian(self) -> None:
        times = np.linspace(0, 6, 61)
        result = self.solve(lambda t, y: [2 * y[1], -y[0]], (0, 6), [0, 1],
                            method=EXPLICIT, mass=[2, 1], t_eval=times,
                            **TIGHT)
        self.assert_near(result.y[0], np.sin(times), 3e-5)
        self.assertEqual((result.njev, result.nlu), (0, 0))
        with self.assertRaisesRegex(ValueError, "must not be singular"):
            solve_ivp(circle, (0, 1), [0, 1], method=EXPLICIT, mass=[1, 0])

    def test_dense_output_follows_a_stiff_solution(self) -> None:
        times = np.linspace(0, 10, 501)
        for method, control in ((SMITH6P, True), (SMITH6P, False),
                                (NO_DENSE, True), (RODAS, True)):
            result = self.solve(prothero_robinson, (0, 10), [0], t_eval=times,
                                method=method, control_interpolation=control,
                                **TIGHT)
            self.assert_near(result.y[0], np.sin(times), 4e-6)
            self.assertLess(result.nfev, 5000)

    def test_no_event_is_passed_over(self) -> None:
        result = self.solve(prothero_robinson, (1, 50), [np.sin(1)],
                            events=lambda t, y: y[0], **TIGHT)
        self.assert_near(result.t_events[0], np.pi * np.arange(1, 16), 1e-5)

    def test_backward_and_vectorized(self) -> None:
        for method in SMITH6P, NO_DENSE, DA:
            result = self.solve(lambda t, y: -y[:, :] ** 2 * np.cos(t), (1, 0),
                                [1 / (1 + np.sin(1))], method=method,
                                vectorized=True, t_eval=[0.5, 0], **TIGHT)
            self.assert_near(result.y[0], 1 / (1 + np.sin(result.t)), 1e-5)

    def test_a_table_with_two_gammas_and_no_estimate(self) -> None:
        result = self.solve(prothero_robinson, (0, 1), [0], method=UNEQUAL,
                            rtol=1e-4, atol=1e-4, dense_output=True)
        self.assert_near(result.sol(0.55), np.sin(0.55), 5e-4)

    def test_units_change_nothing(self) -> None:
        def scaled(size: float, time: float) -> Any:
            result = self.solve(
                lambda t, y: -y * (y / size) * np.cos(t / time) / time,
                (0, time), [size], rtol=1e-6, atol=1e-9 * size)
            return result.y[0, -1] / size
        self.assert_near(scaled(1, 1), 1 / (1 + np.sin(1)), 1e-6)
        for size, time in (2.0 ** -60, 1), (2.0 ** 60, 1), (1, 2.0 ** -40):
            self.assert_near(scaled(size, time), scaled(1, 1), 1e-10)

    def test_small_components_by_differences(self) -> None:
        exact = np.array([2.083340149701255e-8, 8.333360770334713e-14,
                          0.999999979166505])
        for mass in None, [1, 1, 0]:
            result = self.solve(robertson, (0, 1e11), [1, 0, 0], mass=mass,
                                args=(mass is not None,), rtol=1e-6,
                                atol=1e-12)
            self.assert_near(result.y[:, -1], exact, 3e-6 * exact + 3e-12)
            self.assertLess(len(result.t), 300)

    def test_every_kind_of_jacobian_and_mass(self) -> None:
        size = 30
        matrix = 1e3 * scipy.sparse.diags([1., -2., 1.], [-1, 0, 1],
                                          (size, size))
        mass = scipy.sparse.identity(size) + matrix / 6e3
        start = np.linspace(0, 1, size)
        exact = scipy.linalg.expm(
            0.1 * np.linalg.solve(mass.toarray(), matrix.toarray())) @ start
        calls = []

        def f(t: float, y: Any) -> Any:
            calls.append(t)
            return matrix @ y
        jacobians: Any = [{"jac": matrix}, {"jac": matrix.toarray()},
                          {"jac": lambda t, y: matrix}, {},
                          {"jac": matrix, "dfdt": lambda t, y: 0 * y},
                          {"jac_sparsity": matrix.toarray()}]
        for options in jacobians:
            for kind in mass, mass.toarray():
                calls.clear()
                result = self.solve(f, (0, 0.1), start, mass=kind, **options,
                                    **TIGHT)
                self.assert_near(result.y[:, -1], exact, 2e-6)
                self.assertGreaterEqual(result.nlu, len(result.t) - 1)
        self.assertLess(len(calls), result.nfev + 8 * result.njev)

    def test_complex_values(self) -> None:
        result = self.solve(lambda t, y: 1j * y, (0, 1), [1 + 0j], **TIGHT)
        self.assert_near(result.y[0, -1], np.exp(1j), 1e-6)

    def test_an_inconsistent_start_is_named_or_corrected(self) -> None:
        mix = np.array([[1e-9, 2e-9], [-3, 1]])
        for method, rows in (SMITH6P, np.eye(2)), (SMITH6P, mix), (
                DA, np.eye(2)):
            problem = (lambda t, y: rows @ circle(t, y)), (0, 1), [0, 1.5]
            options = dict(TIGHT, method=method, mass=rows @ np.diag([1, 0]))
            result = solve_ivp(*problem, **options)
            self.assertEqual(result.status, -1)
            self.assertRegex(result.message, r"inconsistent.*y0\[1\]")
            result = self.solve(*problem, make_consistent=True, **options)
            self.assert_near(result.y[:, -1], [np.sin(1), np.cos(1)], 1e-5)
        result = solve_ivp(circle, (0, 1), [2, 1], method=SMITH6P,
                           mass=[1, 0], make_consistent=True)
        self.assertIn("could not be made consistent", result.message)

    def test_the_rectifier_at_loose_tolerances(self) -> None:
        problem = rectifier, (0, 0.045), [0, 0]
        exact = self.solve(*problem, mass=[1, 0], **TIGHT).y[:, -1]
        for method in SMITH6P, NO_DENSE, SMITH7P, DA:
            for tolerance in 1e-2, 5e-3, 3e-3:
                result = self.solve(*problem, mass=[1, 0], method=method,
                                    rtol=tolerance, atol=tolerance)
                self.assert_near(result.y[:, -1], exact, 10 * tolerance)

    def test_an_algebraic_unknown_may_jump(self) -> None:
        result = self.solve(lambda t, y: [y[1] - y[0], y[1] - (t > 1)], (0, 2),
                            [0, 0], mass=[1, 0], **TIGHT)
        self.assert_near(result.y[:, -1], [1 - np.exp(-1), 1], 2e-6)

    def test_failures_are_reported(self) -> None:
        for f, cause, end in (
                (lambda t, y: y if t < 1 else y * np.nan, "NaN", 1),
                (lambda t, y: y * y, "step size", 1)):
            result = solve_ivp(f, (0, 2), [1], method=SMITH6P, **TIGHT)
            self.assertEqual(result.status, -1)
            self.assertIn(cause, result.message)
            self.assert_near(result.t[-1], end, 1e-4)

    def test_small_species_keep_their_conservation_law(self) -> None:
        """The problem E5, in which y[1] = y[2] + y[3] decides the end."""
        a, b, c, m = 7.89e-10, 1.1e7, 1.13e3, 1.13e9

        def f(t: float, y: Any) -> Any:
            made, bound = a * y[0], b * y[0] * y[2]
            free, held = made - m * y[1] * y[2], bound - c * y[3]
            return [-made - bound, free, free - held, held]

        def jac(t: float, y: Any) -> Any:
            free = np.array([a, -m * y[2], -m * y[1], 0])
            held = np.array([b * y[2], 0, b * y[0], -c])
            return [[-a - b * y[2], 0, -b * y[0], 0], free, free - held, held]

        result = self.solve(f, (0, 1e11), [1.76e-3, 0, 0, 0], jac=jac,
                            rtol=1e-6, atol=1.7e-24)
        self.assert_near(result.y[1:3, -1], 1.01925826e-20, 20 * 1.7e-24)

    def test_bad_options_are_named(self) -> None:
        for key, value in (("jac", np.eye(3)), ("mass", np.eye(3)),
                           ("mass", lambda t: 1), ("atol", -1),
                           ("rtol", [1, 1, 1]), ("max_step", 0),
                           ("first_step", 2), ("jac_sparsity", np.eye(3))):
            with self.assertRaisesRegex(ValueError, f"`{key}`"):
                self.solve(circle, (0, 1), [0, 1], **{key: value})
        with self.assertRaisesRegex(ValueError, "diagonal"):
            self.solve(circle, (0, 1), [0, 1], method=DA, mass=np.ones((2, 2)))
        with self.assertWarnsRegex(UserWarning, "`lband`"):
            self.solve(circle, (0, 1), [0, 1], lband=1)


if __name__ == "__main__":
    unittest.main()
