"""Deriving tables from recipes."""

import contextlib
import ctypes
import warnings
from typing import Any, Callable, Dict, Iterator, Optional, Tuple, Union

from . import _library as lib
from . import _structs as structs
from .errors import InputError
from .tableau import Tableau, to_json

RecipeLike = Union[lib.PathLike, Dict[str, Any]]
Progress = Optional[Callable[[Dict[str, Any]], object]]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search; `best` is its best table so far, or None."""

    best: Optional[Tableau] = None


def load_recipe(recipe: RecipeLike) -> lib.Handle:
    if not isinstance(recipe, dict):
        return lib.create("rs_recipe_load", "rs_recipe_free", recipe)
    data = to_json(recipe)
    return lib.create("rs_recipe_load_text", "rs_recipe_free", data,
                      ctypes.c_size_t(len(data)), "recipe")


def solver_named(name: Optional[str]) -> int:
    number = lib.integer("rs_solver_named", name)
    if not number and name not in (None, "lm"):
        raise InputError(f"there is no solver {name!r}")
    return number


@contextlib.contextmanager
def search(callback_type: Any, progress: Progress) -> Iterator[Dict[str, Any]]:
    """Gives the options by which a search reports, and can be stopped."""
    def report(state: Any) -> None:
        if progress:
            fields = ((name, getattr(state, name))
                      for name, _ in state._fields_)
            progress({name: lib.decode(value) if isinstance(value, bytes)
                      else value for name, value in fields})

    best = ctypes.c_void_p()
    try:
        with lib.interruptible() as stop:
            yield {"best_so_far": ctypes.pointer(best),
                   "progress": callback_type(lambda state, _: stop.after(
                       lambda: report(state.contents)))}
    except BaseException as cause:
        table = Tableau._owning(lib.Handle(best, "rs_tableau_free"))
        if not isinstance(cause, KeyboardInterrupt):
            raise
        interrupted = Interrupted()
        interrupted.best = table if best else None
        raise interrupted from None


def derive(recipe: RecipeLike, *, seed: int = 0, digits: int = 0,
           threads: int = 0, solver: Optional[str] = None,
           first_start: int = 0, starts: int = 0, seconds: float = 0,
           shard: Tuple[int, int] = (0, 0),
           checkpoint: Optional[lib.PathLike] = None,
           progress: Progress = None) -> Tableau:
    """`rowsmith derive`, for a bundled name, a path or a dictionary.

    A zero takes the command's default. `progress` is called several times a
    second with a dictionary of counts; an exception in it ends the search.
    """
    with search(structs.DeriveCallback, progress) as callbacks:
        return Tableau._made_by(
            "rs_derive", load_recipe(recipe), structs.DeriveOptions(
                seed=seed, digits=digits, threads=threads,
                solver=solver_named(solver),
                first_start=first_start, starts=starts, seconds=seconds,
                shard=shard[0], shards=shard[1], checkpoint=checkpoint,
                **callbacks))


def merge(*checkpoints: lib.PathLike, rank: int = 1) -> Tableau:
    """`rowsmith merge`: the table of this rank in a search's checkpoints.

    A shard that is missing or unfinished gives a warning.
    """
    ranking = lib.create("rs_merge_checkpoints", "rs_ranking_free",
                         lib.strings(checkpoints), len(checkpoints))
    for gap in lib.borrowed("rs_ranking_gaps", ranking).splitlines():
        warnings.warn(gap, stacklevel=2)
    return Tableau._made_by("rs_ranking_table", ranking, rank)
