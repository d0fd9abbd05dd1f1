"""Check, derive and emit Rosenbrock and Runge-Kutta methods.

Each subcommand of `rowsmith` is a function here, over the same C library.
"""

from . import _library
from .auditing import audit, diff
from .errors import (Error, FaultError, FileError, InputError,
                     NoSolutionError, UnsupportedError)
from .integrating import Page, order, race, report
from .listing import catalogue, conditions, conditions_text, recipe
from .probing import probe, recover
from .result import Result
from .searching import Interrupted, Tuned, derive, merge, tune
from .tableau import Proof, Tableau, check, convert, emit, load, prove, refine

__version__ = _library.borrowed("rs_version")

# The subcommand's name, which `import *` must not put over the built-in.
list = catalogue

__all__ = [
    "Error", "FaultError", "FileError", "InputError", "Interrupted",
    "NoSolutionError", "Page", "Proof", "Result", "Tableau", "Tuned",
    "UnsupportedError", "audit", "catalogue", "check", "conditions",
    "conditions_text", "convert", "derive", "diff", "emit", "load", "merge",
    "order", "probe", "prove", "race", "recipe", "recover", "refine", "report",
    "tune",
]
