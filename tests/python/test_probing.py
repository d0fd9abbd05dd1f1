import runpy
import unittest
from pathlib import Path

import numpy as np
import scipy.integrate

import rowsmith

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/probe/test_order.py"
TestOrder = runpy.run_path(str(EXAMPLE))["TestOrder"]


def ros2(f, t, y, h, time_term=1):
    """A ROW method of order 2 that needs its f_t term."""
    matrix = f.mass - h / 2 * f.jacobian(t, y)
    right = f(t, y) + time_term * h / 2 * f.dfdt(t, y)
    return y + h * np.linalg.solve(matrix, right)


class TestProbing(unittest.TestCase):
    def test_scipy_solvers_have_their_known_orders(self):
        for name, order, dense in ("RK23", 3, 3), ("DOP853", 8, 7), (
                "Radau", 5, 3):
            report = rowsmith.probe(getattr(scipy.integrate, name))
            self.assertEqual(report["verdict"], "holds", report.text)
            self.assertEqual(set(report["order"].values()), {order})
            self.assertEqual(set(report["dense"]["order"].values()), {dense})

    def test_a_missing_time_derivative_is_named(self):
        self.assertEqual(rowsmith.probe(ros2)["order"]["time_dependent"], 2)
        report = rowsmith.probe(lambda *step: ros2(*step, time_term=0))
        self.assertEqual(report["order"], {"ode": 2, "time_dependent": 1})
        self.assertIn("f_t", str(report))

    def test_splitting_loses_the_order_of_the_parts(self):
        def one_after_the_other(f, t, y, h):
            for part in f.explicit, f.implicit:
                y = y + h * part(t + h / 2, y + h / 2 * part(t, y))
            return y
        report = rowsmith.probe(one_after_the_other, split=True)
        self.assertEqual(report["order"]["ode"], 1)
        self.assertEqual(report["causes"][0]["kind"], "coupling")

    def test_a_table_as_a_solver_on_daes(self):
        method = rowsmith.load("smith4p6").solver()
        report = rowsmith.probe(method, dae=True)
        self.assertEqual(set(report["order"].values()), {4})
        with self.assertRaisesRegex(TypeError, "no mass matrix"):
            rowsmith.probe(scipy.integrate.RK45, dae=True)

    def test_the_recovered_table_is_the_one_that_runs(self):
        table = rowsmith.recover(scipy.integrate.RK45, order=5)
        self.assertTrue(table.check()["sound"])
        np.testing.assert_array_equal(table.array("b"),
                                      scipy.integrate.RK45.B)
        with self.assertRaisesRegex(rowsmith.InputError, "explicit"):
            rowsmith.recover(ros2)

    def test_a_state_of_the_wrong_length_is_an_error(self):
        with self.assertRaisesRegex(rowsmith.InputError, "cut short"):
            rowsmith.probe(lambda f, t, y, h: y[:-1], order=3)
