"""Running tables on problems: orders, races, and the page that shows both."""

import ctypes
import itertools
from html import escape
from pathlib import Path
from typing import Any, Dict, List, Optional

from . import _library as lib
from . import _structs as structs
from .result import Result
from .tableau import Tableau, TableLike, as_table


class Page:
    """`html` is the page, and `figures` has each SVG under its file name."""

    def __init__(self, html: str, figures: Dict[str, str]) -> None:
        self.html = html
        self.figures = figures

    def save(self, path: lib.PathLike) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        """A frame keeps the page's styles out of the notebook."""
        return (f'<iframe srcdoc="{escape(self.html)}" '
                'style="width:100%;height:80vh;border:0"></iframe>')


def _pointers(tables: List[Tableau]) -> Any:
    return (ctypes.c_void_p * len(tables))(
        *(table._handle._as_parameter_ for table in tables))


def order(table: TableLike, *, problems: lib.Several = (), digits: int = 0,
          halvings: int = 0) -> Result:
    """`rowsmith order`: errors and observed orders with fixed steps."""
    result = lib.create(
        "rs_convergence_measure", "rs_convergence_free",
        as_table(table)._handle, structs.ConvergenceOptions(
            problems=lib.joined(problems), digits=digits, halvings=halvings))
    return Result.parse(lib.text("rs_convergence_json", result),
                        lib.text("rs_convergence_text", result))


def race(*tables: TableLike, problems: lib.Several = (),
         errors: lib.Several = (), controller: Optional[str] = None,
         costs: Optional[Dict[str, float]] = None, cases: int = 0,
         loosest: float = 0, tightest: float = 0, dense: bool = False,
         timed: bool = False, first_step: float = 0,
         cells: Optional[lib.PathLike] = None, sites: lib.Several = (),
         watch: lib.Several = (), threads: int = 0,
         work: Optional[str] = None) -> Result:
    """`rowsmith race`. The result's `svg` draws `work` against precision."""
    loaded = [as_table(table) for table in tables]
    levels = [float(error) for error in lib.listed(errors)]
    with lib.interruptible() as stop:
        result = lib.create(
            "rs_race_tables", "rs_race_result_free", _pointers(loaded),
            len(loaded), structs.RaceSettings(
                problems=lib.joined(problems), controller=controller,
                costs=lib.joined(costs), error_count=len(levels),
                errors=(ctypes.c_double * len(levels))(*levels), cases=cases,
                loosest=loosest, tightest=tightest, dense=dense, timed=timed,
                first_step=first_step, cells=cells, sites=lib.joined(sites),
                watch=lib.joined(watch), threads=threads,
                progress=structs.CountCallback(stop.is_wanted)))
    outcome = Result.parse(lib.text("rs_race_json", result),
                           lib.text("rs_race_text", result))
    svg = ctypes.c_void_p()
    lib.run("rs_race_svg", ctypes.byref(svg), result,
            lib.encode(work) if work else None)
    outcome.svg = lib.take(svg)
    return outcome


def report(*tables: TableLike, problems: lib.Several = (), race: bool = True,
           proofs: bool = True, timed: bool = False,
           tolerance: float = 0) -> Page:
    """`rowsmith report`: one page that audits, tests and races the tables."""
    loaded = [as_table(table) for table in tables]
    with lib.interruptible() as stop:
        page = lib.create(
            "rs_page_create", "rs_page_free", _pointers(loaded), len(loaded),
            structs.PageOptions(
                tolerance=tolerance, problems=lib.joined(problems),
                skip_race=not race, skip_proofs=not proofs, timed=timed,
                progress=structs.CountCallback(stop.is_wanted)))
    figures = {}
    for index in itertools.count():
        name = ctypes.c_char_p()
        svg = lib.borrowed("rs_page_figure", page, index, ctypes.byref(name))
        if not svg:
            break
        figures[lib.decode(name.value)] = svg
    return Page(lib.borrowed("rs_page_html", page), figures)
