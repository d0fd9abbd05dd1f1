"""A coefficient table, and what the library does with one table."""

import ctypes
import json
import types
from fractions import Fraction
from pathlib import Path
from typing import Any, Dict, List, Optional, Tuple, Union

from . import _library as lib
from . import _structs as structs
from ._butcher import butcher_array
from .errors import UnsupportedError
from .result import Result

_VECTORS = ("b", "bhat", "m", "e", "alpha_sums", "gamma_sums")


def to_json(keys: Dict[str, Any]) -> bytes:
    """Arrays become lists, and numbers that JSON lacks become their text."""
    def plain(value: Any) -> Any:
        if not hasattr(value, "astype"):
            return str(value)
        # A float32 or a long double has just the digits that it prints with.
        other = value.dtype.kind == "f" and value.dtype.itemsize != 8
        return (value.astype(str) if other else value).tolist()
    return json.dumps(keys, default=plain).encode()


class Proof(Result):
    """`table` is the centre of the box that holds the method, if proved."""

    table: Optional["Tableau"] = None


class Tableau:
    """A table that keeps every digit. It never changes.

    The keywords are the keys of a tableau file. Entries may be floats,
    strings such as "1 - sqrt(2)/2", Fractions or NumPy arrays:

        Tableau(alpha=[[0, 0], [1, 0]], b=[0.5, 0.5], name="Heun", order=2)
    """

    def __init__(self, **keys: Any) -> None:
        self._read(to_json({"format": "rowsmith-tableau/1", **keys}))

    def _read(self, data: bytes) -> None:
        self._handle = lib.create(
            "rs_tableau_load_text", "rs_tableau_free", data,
            ctypes.c_size_t(len(data)), "table", None)

    @classmethod
    def _owning(cls, handle: lib.Handle) -> "Tableau":
        table = cls.__new__(cls)
        table._handle = handle
        return table

    @classmethod
    def _made_by(cls, function: str, *arguments: Any) -> "Tableau":
        return cls._owning(lib.create(function, "rs_tableau_free", *arguments))

    @classmethod
    def _of_json(cls, text: str) -> "Tableau":
        table = cls.__new__(cls)
        table._read(text.encode())
        return table

    @classmethod
    def _copy_of(cls, address: int) -> "Tableau":
        return cls._of_json(
            lib.text("rs_tableau_json", ctypes.c_void_p(address)))

    def __getstate__(self) -> bytes:
        return self.json().encode()

    def __setstate__(self, state: bytes) -> None:
        self._read(state)

    @property
    def name(self) -> str:
        return lib.borrowed("rs_tableau_name", self._handle)

    @property
    def scheme(self) -> str:
        """One of "row", "da", "rk" and "ark"."""
        return lib.borrowed("rs_scheme_name",
                            lib.integer("rs_tableau_scheme", self._handle))

    @property
    def stages(self) -> int:
        return lib.integer("rs_tableau_stages", self._handle)

    def _holding(self, key: str) -> Tuple["Tableau", int]:
        """This table in a form that has the array, and its rows."""
        for form in (None, "classical", "transformed"):
            try:
                table = self._in_form(form) if form else self
            except UnsupportedError:
                continue
            rows = lib.integer("rs_tableau_rows", table._handle,
                               lib.encode(key))
            if rows:
                return table, rows
        raise KeyError(f"{self.name} has no array {key!r}")

    def _entries(self, key: str, get: Any) -> Any:
        table, rows = self._holding(key)
        entries = [[get(table._handle, key, i, j) for j in range(self.stages)
                    if lib.borrowed("rs_tableau_entry_text",
                                    table._handle, key, i, j)]
                   for i in range(rows)]
        if key.rpartition(".")[2] in _VECTORS:
            return entries[0]
        scalar = key == "gamma" and lib.integer("rs_tableau_rows",
                                                table._handle, "m")
        return entries[0][0] if scalar else entries

    def array(self, key: str) -> Any:
        """The array of this key of a tableau file, as NumPy doubles.

        A key of the other form converts the table first. The keys of a pair
        start with "explicit." or "implicit.".
        """
        import numpy
        return numpy.array(self._entries(key, lambda *at: lib.call(
            ctypes.c_double, "rs_tableau_entry_value", *at)))

    def fractions(self, key: str) -> Any:
        """The same array as lists of exact Fractions."""
        def get(*at: Any) -> Fraction:
            fraction = lib.text("rs_tableau_entry_fraction", *at)
            if not fraction:
                raise UnsupportedError(
                    f"{key} holds the irrational number "
                    + lib.borrowed("rs_tableau_entry_text", *at))
            return Fraction(fraction)
        return self._entries(key, get)

    def texts(self, key: str) -> Any:
        """The same array as lists of strings, as the table writes them."""
        return self._entries(
            key, lambda *at: lib.borrowed("rs_tableau_entry_text", *at))

    def json(self) -> str:
        """The text of its tableau file."""
        return lib.text("rs_tableau_json", self._handle)

    def save(self, path: lib.PathLike) -> None:
        Path(path).write_text(self.json(), encoding="utf-8")

    def check(self, *, tolerance: float = 0, diagnose: bool = True,
              all_residuals: bool = False) -> Result:
        """`rowsmith check`. A fault is reported, and raises nothing."""
        report = lib.create(
            "rs_check", "rs_report_free", self._handle, structs.CheckOptions(
                tolerance=tolerance, skip_diagnosis=not diagnose,
                all_residuals=all_residuals))
        return Result.parse(lib.text("rs_report_json", report),
                            lib.text("rs_report_text", report))

    def prove(self) -> Proof:
        """`rowsmith prove`. The key "proved" gives the outcome."""
        with lib.interruptible() as stop:
            proof = lib.create(
                "rs_prove", "rs_proof_free", self._handle,
                structs.ProveOptions(keep_going=structs.ProveCallback(
                    lambda context: not stop.is_wanted())))
        result = Proof.parse(lib.text("rs_proof_json", proof),
                             lib.text("rs_proof_text", proof))
        centre = lib.call(ctypes.c_void_p, "rs_proof_centre", proof)
        result.table = self._copy_of(centre) if centre else None
        return result

    def convert(self, form: Optional[str] = None, *,
                force: bool = False) -> "Tableau":
        """`rowsmith convert`, to the "classical" or the "transformed" form."""
        return self._of_json(lib.written(
            "rs_convert", self._handle, structs.EmitOptions(
                form=lib.named("form", form), force=force)))

    def _in_form(self, form: str) -> "Tableau":
        return self._made_by("rs_tableau_convert", self._handle,
                             lib.named("form", form))

    def refine(self, digits: int = 100) -> "Tableau":
        """A nearby table whose conditions hold to so many digits."""
        return self._made_by("rs_refine", None, self._handle,
                             lib.whole(digits))

    def emit(self, format: str = "c", *, form: Optional[str] = None,
             name: Optional[str] = None, digits: int = 0,
             force: bool = False) -> str:
        """The text of `rowsmith emit`. Its notes become warnings."""
        return lib.written(
            "rs_emit", self._handle, lib.encode(format), structs.EmitOptions(
                form=lib.named("form", form), name=name, digits=digits,
                force=force))

    def solver(self) -> Any:
        """A class to pass to scipy.integrate.solve_ivp as its method."""
        module = types.ModuleType("rowsmith.emitted")
        code = self.emit("scipy", name="Method")
        exec(compile(code, "<emitted solver>", "exec"), module.__dict__)
        return module.Method

    def __repr__(self) -> str:
        return (f"<Tableau {self.name}: scheme {self.scheme}, "
                f"{self.stages} stages>")

    def _shown(self, key: str) -> List[List[str]]:
        """The rows of an array, with long entries cut to six digits."""
        def get(*at: Any) -> str:
            text = lib.borrowed("rs_tableau_entry_text", *at)
            value = lib.call(ctypes.c_double, "rs_tableau_entry_value", *at)
            return text if value and len(text) <= 15 else f"{value:.6g}"
        rows = lib.integer("rs_tableau_rows", self._handle, key)
        return [[get(self._handle, key, i, j) for j in range(self.stages)]
                for i in range(rows)]

    def _repr_html_(self) -> str:
        table = self if not self._shown("m") else self._in_form("classical")
        arrays = []
        for part in ("", "explicit.", "implicit."):
            weights = table._shown(part + "b") + table._shown(part + "bhat")
            for key in (part + "alpha", part + "gamma"):
                if table._shown(key):
                    arrays.append(butcher_array(
                        f"{self.name}: {key}", table._row_sums(key),
                        table._shown(key), weights if "alpha" in key else []))
        return "".join(arrays)

    def _row_sums(self, key: str) -> List[str]:
        """For showing only: a short fraction, or else six digits."""
        sums = [sum(row) for row in self._entries(key, lambda *at: lib.call(
            ctypes.c_double, "rs_tableau_entry_value", *at))]
        short = [Fraction(x).limit_denominator(1000) for x in sums]
        return [str(q) if abs(q - x) < 1e-13 else f"{x:.6g}"
                for q, x in zip(short, sums)]


TableLike = Union[Tableau, lib.PathLike]


def import_options(scheme: Optional[str], form: Optional[str],
                   table: Union[str, int, None],
                   map: Optional[Dict[str, str]]) -> structs.ImportOptions:
    return structs.ImportOptions(
        scheme=lib.named("scheme", scheme), form=lib.named("form", form),
        table=None if table is None else str(table),
        map=lib.joined(map))


def load(name: lib.PathLike, *, table: Union[str, int, None] = None,
         scheme: Optional[str] = None, form: Optional[str] = None,
         map: Optional[Dict[str, str]] = None) -> Tableau:
    """The table in a file of any format, or the bundled one of this name.

    The keywords are the flags --table, --scheme, --input-form and --map.
    """
    return Tableau._made_by("rs_tableau_import", lib.encode(name),
                            import_options(scheme, form, table, map))


def as_table(table: TableLike) -> Tableau:
    return table if isinstance(table, Tableau) else load(table)


def check(table: TableLike, *, tolerance: float = 0, diagnose: bool = True,
          all_residuals: bool = False) -> Result:
    """Tableau.check, also for a path or a bundled name."""
    return as_table(table).check(tolerance=tolerance, diagnose=diagnose,
                                 all_residuals=all_residuals)


def prove(table: TableLike) -> Proof:
    """Tableau.prove, also for a path or a bundled name."""
    return as_table(table).prove()


def convert(table: TableLike, form: Optional[str] = None, *,
            force: bool = False) -> Tableau:
    """Tableau.convert, also for a path or a bundled name."""
    return as_table(table).convert(form, force=force)


def refine(table: TableLike, digits: int = 100) -> Tableau:
    """Tableau.refine, also for a path or a bundled name."""
    return as_table(table).refine(digits)


def emit(table: TableLike, format: str = "c", *, form: Optional[str] = None,
         name: Optional[str] = None, digits: int = 0,
         force: bool = False) -> str:
    """Tableau.emit, also for a path or a bundled name."""
    return as_table(table).emit(format, form=form, name=name, digits=digits,
                                force=force)
