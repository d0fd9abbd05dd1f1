"""Deriving tables from recipes, and tuning them to problems."""

import contextlib
import ctypes
import tempfile
import warnings
from pathlib import Path
from typing import (Any, Callable, Dict, Iterator, Optional, Sequence, Tuple,
                    Union)

from . import _library as lib
from . import _structs as structs
from .errors import InputError
from .result import Result
from .tableau import Tableau, TableLike, to_json

RecipeLike = Union[lib.PathLike, Dict[str, Any]]
Progress = Optional[Callable[[Dict[str, Any]], object]]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search; `best` is its best table so far, or None."""

    best: Optional[Tableau] = None


class Tuned(Result):
    """The report of a tuning, and in `table` the tuned table."""

    table: Tableau


def _with_parent_beside(recipe: Dict[str, Any], path: Path) -> Dict[str, Any]:
    """For a file at `path`, from whose folder the library reads "from"."""
    parent = recipe.get("from")
    if isinstance(parent, Tableau):
        parent.save(path.with_name("parent.json"))
        return {**recipe, "from": "parent.json"}
    if isinstance(parent, (str, Path)) and Path(parent).exists():
        return {**recipe, "from": Path(parent).resolve()}
    return recipe


def _load_recipe(recipe: RecipeLike) -> lib.Handle:
    if not isinstance(recipe, dict):
        return lib.create("rs_recipe_load", "rs_recipe_free",
                          lib.encode(recipe))
    with tempfile.TemporaryDirectory() as folder:
        origin = Path("recipe")
        if isinstance(recipe.get("from"), Tableau):
            origin = Path(folder, origin)
            recipe = _with_parent_beside(recipe, origin)
        data = to_json(recipe)
        return lib.create("rs_recipe_load_text", "rs_recipe_free", data,
                          ctypes.c_size_t(len(data)), lib.encode(origin))


def _solver_named(name: Optional[str]) -> int:
    number = lib.integer("rs_solver_named", lib.encode(name or "lm"))
    if not number and name not in (None, "lm"):
        raise InputError(f"there is no solver {name!r}")
    return number


@contextlib.contextmanager
def _search(callback_type: Any, progress: Progress,
            best: Callable[[], Optional[Tableau]]) -> Iterator[Any]:
    """Gives the callback by which a search reports, and can be stopped."""
    def report(state: Any) -> None:
        if progress:
            fields = ((name, getattr(state, name))
                      for name, _ in state._fields_)
            progress({name: lib.decode(value) if isinstance(value, bytes)
                      else value for name, value in fields})

    try:
        with lib.interruptible() as stop:
            yield callback_type(
                lambda state, _: stop.after(lambda: report(state.contents)))
    except KeyboardInterrupt:
        interrupted = Interrupted()
        interrupted.best = best()
        raise interrupted from None


def derive(recipe: RecipeLike, *, seed: int = 0, digits: int = 0,
           threads: int = 0, solver: Optional[str] = None,
           first_start: int = 0, starts: int = 0, seconds: float = 0,
           shard: Tuple[int, int] = (0, 0),
           checkpoint: Optional[lib.PathLike] = None,
           progress: Progress = None) -> Tableau:
    """`rowsmith derive`, for a bundled name, a path or a dictionary.

    A dictionary's "from" may be a Tableau, or a path from the working folder.
    A zero takes the command's default. `progress` is called several times a
    second with a dictionary of counts; an exception in it ends the search.
    """
    pointer = ctypes.c_void_p()
    best = Tableau._owning(lib.Handle(pointer, "rs_tableau_free"))
    with _search(structs.DeriveCallback, progress,
                 lambda: best if pointer else None) as callback:
        return Tableau._made_by(
            "rs_derive", _load_recipe(recipe), structs.DeriveOptions(
                seed=seed, digits=digits, threads=threads,
                solver=_solver_named(solver),
                first_start=first_start, starts=starts, seconds=seconds,
                shard=shard[0], shards=shard[1], checkpoint=checkpoint,
                progress=callback, best_so_far=ctypes.pointer(pointer)))


def merge(*checkpoints: lib.PathLike, rank: int = 1) -> Tableau:
    """`rowsmith merge`: the table of this rank in a search's checkpoints.

    A shard that is missing or unfinished gives a warning.
    """
    ranking = lib.create("rs_merge_checkpoints", "rs_ranking_free",
                         lib.strings(checkpoints), len(checkpoints))
    for gap in lib.borrowed("rs_ranking_gaps", ranking).splitlines():
        warnings.warn(gap, stacklevel=2)
    return Tableau._made_by("rs_ranking_table", ranking, lib.whole(rank))


def tune(start: Union[Tableau, RecipeLike], problems: lib.Several, *,
         validation: lib.Several = (), rivals: Sequence[TableLike] = (),
         errors: lib.Several = (), costs: Optional[Dict[str, float]] = None,
         controller: Optional[str] = None, fits: lib.Several = (),
         name: Optional[str] = None, overshoot: float = 0, cases: int = 0,
         batch: int = 0, population: int = 0,
         generations: Optional[int] = None, seed: int = 0, digits: int = 0,
         threads: int = 0, first_start: int = 0, starts: int = 0,
         seconds: float = 0, shard: Tuple[int, int] = (0, 0),
         checkpoint: Optional[lib.PathLike] = None,
         cells: Optional[lib.PathLike] = None, hold_out: lib.Several = (),
         worst: Optional[Dict[str, float]] = None,
         first_step: Optional[float] = None,
         progress: Progress = None) -> Tuned:
    """`rowsmith tune`, from a table or a recipe. Otherwise like derive."""
    pointer = ctypes.c_void_p()
    tuned = lib.Handle(pointer, "rs_tuned_free")

    def table() -> Tableau:
        return Tableau._copy_of(lib.call(ctypes.c_void_p, "rs_tuned_table",
                                         tuned))

    with _search(structs.TuneCallback, progress,
                 lambda: table() if pointer else None) as callback, \
            tempfile.TemporaryDirectory() as folder:
        paths = [_as_path(given, Path(folder, f"{k}.json"))
                 for k, given in enumerate([start, *rivals])]
        trained, held_out = lib.listed(problems), lib.listed(validation)
        lib.run("rs_tune", ctypes.byref(pointer), lib.encode(paths[0]),
                structs.TuneOptions(
                    problems=lib.strings(trained), problem_count=len(trained),
                    validation=lib.strings(held_out),
                    validation_count=len(held_out),
                    rivals=lib.strings(paths[1:]), rival_count=len(rivals),
                    errors=lib.joined(errors), costs=lib.joined(costs),
                    controller=controller, fits=lib.joined(fits), name=name,
                    overshoot=overshoot, cases=cases, batch=batch,
                    population=population, generations=generations,
                    keep_start=generations == 0, seed=seed, digits=digits,
                    threads=threads, first_start=first_start, starts=starts,
                    shard=shard[0], shards=shard[1], seconds=seconds,
                    checkpoint=checkpoint, progress=callback, cells=cells,
                    hold_out=lib.joined(hold_out), worst=lib.joined(worst),
                    first_step=lib.joined(first_step)))
    result = Tuned.parse(lib.text("rs_tuned_json", tuned),
                         lib.text("rs_tuned_text", tuned))
    result.svg = lib.text("rs_tuned_svg", tuned)
    result.table = table()
    return result


def _as_path(given: Any, spare: Path) -> Any:
    """rs_tune reads its tables and recipes from files."""
    if isinstance(given, Tableau):
        given.save(spare)
    elif isinstance(given, dict):
        spare.write_bytes(to_json(_with_parent_beside(given, spare)))
    return spare if isinstance(given, (Tableau, dict)) else given
