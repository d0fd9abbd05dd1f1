"""A classical table as Butcher arrays in HTML, for notebooks."""

from html import escape
from typing import Iterable, Sequence

_LINE = "1px solid"


def _row(head: str, cells: Iterable[str], ruled: bool) -> str:
    top = f"border-top:{_LINE};" if ruled else ""
    return (f'<tr><td style="{top}border-right:{_LINE}">{escape(head)}</td>'
            + "".join(f'<td style="{top}">{escape(cell)}</td>'
                      for cell in cells) + "</tr>")


def butcher_array(caption: str, nodes: Sequence[str],
                  matrix: Sequence[Sequence[str]],
                  weights: Sequence[Sequence[str]]) -> str:
    """Zeros from the diagonal on are left blank."""
    rows = [_row(node, ("" if j >= i and entry == "0" else entry
                        for j, entry in enumerate(row)), False)
            for i, (node, row) in enumerate(zip(nodes, matrix))]
    rows += [_row("", row, k == 0) for k, row in enumerate(weights)]
    return ('<table style="border-collapse:collapse">'
            f"<caption>{escape(caption)}</caption>{''.join(rows)}</table>")
