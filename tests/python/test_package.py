"""The installed package, against the command that it mirrors."""

import ctypes
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import numpy as np
import scipy.integrate

import rowsmith
from rowsmith._library import Struct

HEUN = {"alpha": [[0, 0], [1, 0]], "b": [0.5, 0.5]}


def command(*arguments):
    return subprocess.run([os.environ["ROWSMITH"], *map(str, arguments)],
                          capture_output=True, text=True).stdout


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Binding(InFolder):
    def test_structs_are_laid_out_as_in_the_headers(self):
        include = Path(os.environ["CHECKOUT"], "include")
        lines = ["#include <stddef.h>"] + [
            f'#include "{header}"' for header in include.glob("rowsmith/*.h")]
        for struct in Struct.__subclasses__():
            lines.append(f"_Static_assert(sizeof({struct.c_name}) == "
                         f'{ctypes.sizeof(struct)}, "{struct.c_name}");')
            for name, kind in struct._fields_:
                lines.append(
                    f"_Static_assert(offsetof({struct.c_name}, {name}) == "
                    f"{getattr(struct, name).offset} && "
                    f"sizeof((({struct.c_name} *)0)->{name}) == "
                    f'{ctypes.sizeof(kind)}, "{name}");')
        subprocess.run(
            [*os.environ.get("CC", "cc").split(), "-fsyntax-only",
             f"-I{include}", "-xc", "-"],
            input="\n".join(lines), text=True, check=True)

    def test_each_subcommand_has_its_function(self):
        listed = command("--help").split("Commands:\n")[1].split("\n\n")[0]
        names = {line.split()[0] for line in listed.splitlines()
                 if not line.startswith("   ")} - {"help"}
        self.assertIn("derive", names)
        self.assertEqual(names - set(dir(rowsmith)), set())

    def test_errors_are_exceptions(self):
        with self.assertRaisesRegex(rowsmith.Error, "no-such-table"):
            rowsmith.load("no-such-table")
        with self.assertRaises(rowsmith.UnsupportedError):
            rowsmith.emit("tsit5da", "kpp")
        with self.assertRaises(rowsmith.FaultError):
            rowsmith.Tableau(order=3, **HEUN).emit()
        for bad in (lambda: rowsmith.Tableau(alpha=[[0]], b=["1/0"]),
                    lambda: rowsmith.Tableau(alpha=[[0]], b=[np.nan]),
                    lambda: rowsmith.load("tsit5da\0.json"),
                    lambda: rowsmith.conditions("rock", 2),
                    lambda: rowsmith.conditions("row", 2**32 + 2),
                    lambda: rowsmith.derive("rodas3p", solver="newton"),
                    lambda: rowsmith.derive({"stages": -1})):
            self.assertRaises(rowsmith.InputError, bad)

    def test_a_wrong_type_never_reaches_the_library(self):
        table = rowsmith.Tableau(**HEUN)
        for bad in (rowsmith.load, rowsmith.derive, rowsmith.recipe,
                    rowsmith.merge, rowsmith.audit, table.array, table.emit,
                    table.convert, lambda x: table.emit(name=x),
                    lambda x: rowsmith.conditions(x, 2),
                    lambda x: rowsmith.derive("rodas3p", solver=x),
                    lambda x: rowsmith.tune(x, "robertson"),
                    lambda x: rowsmith.race(table, controller=x),
                    lambda x: table.refine(float(x))):
            self.assertRaises(TypeError, bad, 30)
        self.assertEqual(table.refine(np.int64(30)).stages, 2)


class Tables(InFolder):
    def test_results_are_those_of_the_command(self):
        table = rowsmith.load("tsit5da")
        self.assertEqual(table.check()["order"]["dae"], 5)
        self.assertEqual(table.check(),
                         json.loads(command("check", "tsit5da", "--json")))
        self.assertEqual(str(table.check()), command("check", "tsit5da"))
        self.assertEqual(table.emit("c"), command("emit", "tsit5da"))
        self.assertEqual(len(rowsmith.conditions("row", 6)), 130)
        self.assertIn("tsit5da", rowsmith.list()["tables"])

    def test_entries_keep_every_digit(self):
        table = rowsmith.Tableau(
            alpha=np.array([[0, 0, 0], [0.5, 0, 0], [-1, 2, 0]]),
            b=[Fraction(1, 6), "2/3", Fraction(1, 6)], name="<Kutta>")
        self.assertEqual(table.check()["order"]["ode"], 3)
        self.assertEqual(table.fractions("b")[1], Fraction(2, 3))
        self.assertEqual(table.array("alpha").shape, (3, 3))
        self.assertEqual(table.array("b").tolist(), [1 / 6, 2 / 3, 1 / 6])
        self.assertEqual(pickle.loads(pickle.dumps(table)).json(),
                         table.json())
        self.assertRaises(KeyError, table.array, "gamma")
        self.assertIn(">2/3<", table._repr_html_())
        self.assertIn("&lt;Kutta&gt;", table._repr_html_())
        for kind in (np.float32, np.float64, np.longdouble):
            third = np.ones(1, kind) / 3
            self.assertEqual(rowsmith.Tableau(alpha=[[0]], b=third).texts("b"),
                             [str(third[0])])
        root = rowsmith.Tableau(alpha=[["1 - sqrt(2)/2"]], b=[1])
        self.assertRaises(rowsmith.UnsupportedError, root.fractions, "alpha")

    def test_a_key_of_the_other_form_converts(self):
        table = rowsmith.load("smith5p")
        np.testing.assert_allclose(table.array("m") @ table.array("gamma"),
                                   table.array("b"), atol=1e-13)
        transformed = rowsmith.convert(table, "transformed")
        self.assertEqual(transformed.array("gamma").shape, ())
        self.assertTrue(rowsmith.diff(table, transformed)["same"])
        self.assertFalse(rowsmith.diff(table, "smith6p")["same"])
        self.assertEqual(transformed._repr_html_().count("<table"), 2)

    def test_solve_ivp(self):
        solution = scipy.integrate.solve_ivp(
            lambda t, y: -1e4 * (y - np.cos(t)) - np.sin(t), (0, 1), [1.0],
            method=rowsmith.load("smith5p").solver(), rtol=1e-8, atol=1e-8)
        self.assertAlmostEqual(solution.y[0, -1], np.cos(1), places=7)

    def test_refine_and_prove(self):
        self.assertGreater(
            len(rowsmith.refine("tsit5da", 40).texts("b")[0]), 38)
        proof = rowsmith.prove("smith3air")
        self.assertTrue(proof["proved"])
        self.assertTrue(rowsmith.diff(proof.table, "smith3air")["same"])
        self.assertIsNone(rowsmith.Tableau(order=3, **HEUN).prove().table)

    def test_audit(self):
        rowsmith.Tableau(**HEUN).save(self.folder / "heun.json")
        (self.folder / "typo.m").write_text(
            "A = [0 0 0; 1/2 0 0; -1 2 0]; b = [1/6 2/5 1/6];")
        found = rowsmith.audit(self.folder)
        self.assertEqual([table["status"] for table in found["tables"]],
                         ["sound", "faulty"])
        self.assertEqual(found["exit_status"], 1)
        self.assertEqual(
            rowsmith.audit(self.folder, exclude=["*.m"])["exit_status"], 0)

    def test_a_baseline_accepts_a_known_fault_and_no_lost_table(self):
        typo, baseline = self.folder / "typo.m", self.folder / "baseline"
        typo.write_text("A = [0 0 0; 1/2 0 0; -1 2 0]; b = [1/6 2/5 1/6];")
        rowsmith.Tableau(**HEUN).save(self.folder / "heun.json")
        rowsmith.audit(self.folder, baseline=baseline, update_baseline=True)
        self.assertEqual(
            rowsmith.audit(self.folder, baseline=baseline)["exit_status"], 0)
        (self.folder / "heun.json").unlink()
        found = rowsmith.audit(self.folder, baseline=baseline)
        self.assertEqual(found["exit_status"], 1)
        self.assertEqual(str(found), command(
            "check", "--all", self.folder, "--baseline", baseline))


class Cells(InFolder):
    def setUp(self):
        super().setUp()
        self.model = next(
            Path(os.environ["CHECKOUT"], "tests/data/cells").glob("*.kpp"))
        typical = dict(
            NO=5e9, NO2=1e10, O3=1e12, OH=2e6, HO2=1e8, RH=1e11, POx=0, LRH=0,
            H2O=2e17, O2=5e18, R1=3e-3, R2=1e-23, R3=2e-14, R4=5e-12, R5=8e-12,
            R6=1e-11, R7=5e-12, R8=2e-38)
        random = np.random.default_rng(1)
        for k in range(12):
            (self.folder / f"site{k % 4}_{k}.txt").write_text(
                "Init KPP Timestep: 300\nName, Value\n" + "".join(
                    f"{name}, {value * random.lognormal(0, 0.7)}\n"
                    for name, value in typical.items()))

    def test_race(self):
        self.assertEqual(
            rowsmith.race("smith3air", "smith4p6", problems=self.model,
                          cells=self.folder, sites=["site0", "site2"]),
            json.loads(command(
                "race", "smith3air", "smith4p6", "--problem", self.model,
                "--cells", self.folder, "--sites", "site0,site2", "--untimed",
                "--json")))

    def test_tune(self):
        tuned = rowsmith.tune("smith3air", self.model, cells=self.folder,
                              hold_out="site1", generations=2, population=4)
        self.assertEqual(tuned.table.texts("b"), json.loads(command(
            "tune", "smith3air", "--problem", self.model, "--cells",
            self.folder, "--hold-out", "site1", "--generations", 2,
            "--population", 4))["b"])


class Runs(InFolder):
    def test_order_and_race_are_those_of_the_command(self):
        self.assertEqual(
            rowsmith.order("smith5p", problems="prothero"),
            json.loads(command("order", "smith5p", "--problem", "prothero",
                               "--json")))
        race = rowsmith.race(rowsmith.load("smith5p"), "smith4p6",
                             problems=["prothero"], errors=[1e-6])
        self.assertEqual(race, json.loads(command(
            "race", "smith5p", "smith4p6", "--problem", "prothero",
            "--error", 1e-6, "--untimed", "--json")))
        self.assertIn("<svg", race.svg)

    def test_report(self):
        page = rowsmith.report("smith4p6", race=False)
        self.assertIn("</html>", page.html)
        self.assertIn("<svg", page.figures["stability.svg"])


class Searches(InFolder):
    def test_tune_takes_a_table_and_reports_progress(self):
        states = []
        tuned = rowsmith.tune(
            rowsmith.load("smith3air"), "robertson", validation="hires",
            generations=2, population=4, name="Mine", progress=states.append,
            costs={"jacobian": 2, "factor": 3, "solve": 1, "f": 1})
        self.assertEqual(tuned.table.name, "Mine")
        self.assertEqual(tuned.table.check()["faults"], [])
        self.assertEqual(states[-1]["generations"], 2)

    def test_derive_gives_the_table_of_the_command(self):
        table = rowsmith.derive("rodas3p")
        self.assertEqual(table.texts("b"),
                         json.loads(command("derive", "rodas3p"))["b"])
        self.assertEqual(
            rowsmith.derive(rowsmith.recipe("rodas3p")).texts("b"),
            table.texts("b"))

    def test_a_recipe_starts_from_a_table_or_a_path(self):
        rk4 = rowsmith.Tableau(alpha=[[], ["1/2"], [0, "1/2"], [0, 0, 1]],
                               b=["1/6", "1/3", "1/3", "1/6"])
        rk4.save(self.folder / "rk4.json")
        for parent in (rk4, os.path.relpath(self.folder / "rk4.json")):
            pair = rowsmith.derive({"from": parent, "embedded_order": 2})
            self.assertEqual(pair.fractions("b"), rk4.fractions("b"))
            self.assertEqual(pair.check()["order"]["embedded_ode"], 2)

    def test_shards_merge(self):
        paths = [self.folder / f"{k}.checkpoint" for k in range(2)]
        for k, path in enumerate(paths):
            rowsmith.derive("rodas3p", starts=12, shard=(k, 2),
                            checkpoint=path)
        self.assertEqual(rowsmith.merge(*paths).texts("b"),
                         rowsmith.derive("rodas3p", starts=12).texts("b"))
        self.assertWarns(UserWarning, rowsmith.merge, paths[0])

    def test_an_exception_in_the_callback_ends_the_search(self):
        with self.assertRaises(ZeroDivisionError):
            rowsmith.derive("rodas3p", seconds=600, progress=lambda _: 1 / 0)

    def test_ctrl_c_stops_a_search_and_keeps_its_best(self):
        with subprocess.Popen([sys.executable, "-uc", """
import rowsmith, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    rowsmith.derive("rodas3p", seconds=600,
                    progress=lambda state: state["found"] and print("found"))
except KeyboardInterrupt as stopped:
    print(stopped.best.stages, "stages")
"""], stdout=subprocess.PIPE, text=True) as child:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            self.assertIn("5 stages", child.communicate(timeout=60)[0])
