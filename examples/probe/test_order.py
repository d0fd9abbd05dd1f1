"""Unit tests that hold solvers to their orders: python -m unittest."""
import unittest

import scipy.integrate

import rowsmith


def heun(f, t, y, h):
    slope = f(t, y)
    return y + h / 2 * (slope + f(t + h, y + h * slope))


class TestOrder(unittest.TestCase):
    def test_a_class_for_solve_ivp(self):
        report = rowsmith.probe(scipy.integrate.RK45)
        self.assertEqual(report["order"], {"ode": 5, "time_dependent": 5})
        self.assertEqual(report["dense"]["order"]["ode"], 4)

    def test_a_function_that_takes_a_step(self):
        report = rowsmith.probe(heun, order=2)
        self.assertEqual(report["verdict"], "holds", report.text)
