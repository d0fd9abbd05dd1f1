"""Compares Rowsmith's verdicts on public solvers' files with independent ones.

usage: real_sources.py ROWSMITH LIST FOLDER

LIST is real-sources.json, and FOLDER holds each of its files as
OWNER/REPOSITORY/PATH. No verdict may be wrong, and at most 2% of the tables
may be refused. A table is known by its orders and its error norm, since the
list and Rowsmith name tables differently.
"""
import json
import os
import subprocess
import sys
from typing import Any, Optional

Record = dict[str, Any]

# The list calls these sound, but each stores gamma for a node of 2 gamma.
UNLISTED_FAULTS = {("imex_tableaus.jl", f"Kvaerno{n}") for n in (3, 4, 5)}


def methods(report: Record) -> list[Record]:
    """The table and, of a pair, its two tables."""
    return [report] + [report[key] for key in ("explicit", "implicit")
                       if isinstance(report.get(key), dict)]


def has_figures(method: Record, table: Record) -> bool:
    order = method.get("order", {})
    norms = [method.get(key) for key in ("ode_error_norm", "error_norm")]
    return all(order.get(key) == table[key]
               for key in ("ode", "embedded_ode") if key in table) and (
        "error_norm" not in table or any(
            isinstance(norm, (int, float))
            and abs(norm - table["error_norm"]) <= 2e-3 * table["error_norm"]
            for norm in norms))


def is_named(report: Record, table: Record) -> bool:
    def letters(name: str) -> str:
        return "".join(filter(str.isalnum, name.lower()))
    return letters(table["name"].split()[0]) in letters(report["name"])


def mistake(table: Record, path: str, reports: list[Record]) -> Optional[str]:
    """None if the verdict is right; else "refused", or what is wrong."""
    faulty = "fault" in table or any(
        path.endswith(file) and table["name"].startswith(name)
        for file, name in UNLISTED_FAULTS)
    named = [r for r in reports if is_named(r, table)] or reports
    same = [r for r in reports
            if any(has_figures(m, table) for m in methods(r))]
    same = [r for r in same if r in named] or same
    if not same and faulty:  # the list may give the figures once repaired
        same = [r for r in named if r["status"] == "faulty"]
    if not same:
        unread = any(r["status"] == "unread" for r in named)
        return "refused" if unread else "missing, or with other figures"
    wanted = "faulty" if faulty else "sound"
    if "doubtful" in table or any(r["status"] == wanted for r in same):
        return None
    return f"not {wanted}"


def main(rowsmith: str, listing: str, folder: str) -> int:
    with open(listing, encoding="utf-8") as stream:
        files = json.load(stream)
    total = refused = wrong = 0
    for file in files:
        path = os.path.join(folder, file["repo"], file["path"])
        if not os.path.isfile(path):
            print(f"{path}: no such file", file=sys.stderr)
            return 2
        reports = json.loads(subprocess.run(
            [rowsmith, "check", "--all", "--json", path],
            stdout=subprocess.PIPE, check=False).stdout or "[]")
        for table in file["tables"]:
            found = mistake(table, path, reports)
            total += 1
            refused += found == "refused"
            wrong += found not in (None, "refused")
            if found:
                print(f"{path}: {table['name']}: {found}")
    print(f"{total} tables in {len(files)} files: {total - refused - wrong} "
          f"right, {refused} refused, {wrong} wrong")
    return int(wrong > 0 or 50 * refused > total)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 4 else __doc__)
