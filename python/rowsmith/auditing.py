"""Comparing two tables, and checking all that files and folders hold."""

import json
from typing import Optional

from . import _library as lib
from . import _structs as structs
from .result import Result
from .tableau import TableLike, as_table, import_options


def diff(first: TableLike, second: TableLike, *,
         tolerance: float = 0) -> Result:
    """`rowsmith diff`. The key "same" says whether they are one method."""
    comparison = lib.create(
        "rs_compare", "rs_comparison_free", as_table(first)._handle,
        as_table(second)._handle, structs.CompareOptions(tolerance=tolerance))
    return Result.parse(lib.text("rs_comparison_json", comparison),
                        lib.text("rs_comparison_text", comparison))


def audit(path: lib.PathLike, *more: lib.PathLike, exclude: lib.Several = (),
          baseline: Optional[lib.PathLike] = None,
          update_baseline: bool = False, no_ignore: bool = False,
          tolerance: float = 0, scheme: Optional[str] = None,
          form: Optional[str] = None, verbose: bool = False) -> Result:
    """`rowsmith check --all`.

    The key "tables" has the command's JSON, and "exit_status" its status.
    """
    with lib.interruptible() as stop:
        options = structs.AuditOptions(
            check=structs.CheckOptions(tolerance=tolerance),
            exclude=lib.strings(lib.listed(exclude)),
            baseline=baseline, update_baseline=update_baseline,
            no_ignore=no_ignore,
            progress=structs.AuditCallback(stop.is_wanted),
            **{"import": import_options(scheme, form, None, None)})
        found = lib.create("rs_audit_files", "rs_audit_free",
                           lib.strings([path, *more]), 1 + len(more), options)
    result = Result(tables=json.loads(lib.text("rs_audit_json", found)),
                    exit_status=lib.integer("rs_audit_exit_status", found))
    result.text = lib.text("rs_audit_text", found, verbose)
    return result
