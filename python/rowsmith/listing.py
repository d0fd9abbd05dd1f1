"""The order conditions, and the tables and recipes that are bundled."""

import ctypes
import itertools
import json
from typing import Any, Dict, List

from . import _library as lib
from . import _structs as structs

_TABLE, _RECIPE = 0, 1  # rs_bundled_kind


def conditions_text(scheme: str, order: int, format: str = "text", *,
                    from_order: int = 0, ode_only: bool = False,
                    p_conditions: bool = False) -> str:
    """What `rowsmith conditions` prints: text, tsv, json, latex or svg."""
    listing = lib.create(
        "rs_listing_create", "rs_listing_free", structs.ListingOptions(
            scheme=lib.named("scheme", scheme), order=order, format=format,
            ode_only=ode_only, p_conditions=p_conditions,
            **{"from": from_order}))
    pieces = []
    while (piece := lib.call(ctypes.c_char_p, "rs_listing_next",
                             listing)) is not None:
        pieces.append(piece)
    return lib.decode(b"".join(pieces))


def conditions(scheme: str, order: int, *, from_order: int = 0,
               ode_only: bool = False) -> List[Dict[str, Any]]:
    """The conditions that an order needs, one dictionary for each tree."""
    return list(json.loads(conditions_text(
        scheme, order, "json", from_order=from_order,
        ode_only=ode_only))["conditions"])


def _described(kind: int) -> Dict[str, str]:
    descriptions = {}
    for index in itertools.count():
        name = lib.borrowed("rs_catalogue_name", kind, index)
        if not name:
            break
        line = ctypes.c_void_p()
        lib.run("rs_catalogue_description", ctypes.byref(line), kind, name)
        descriptions[name] = lib.take(line)
    return descriptions


def catalogue() -> Dict[str, Dict[str, str]]:
    """`rowsmith list`: a line on each of the "tables" and the "recipes"."""
    return {"tables": _described(_TABLE), "recipes": _described(_RECIPE)}


def recipe(name: str) -> Dict[str, Any]:
    """A bundled recipe, to change and to pass to derive.

    Its decimals are strings, so that they keep their digits.
    """
    text = ctypes.c_char_p()
    lib.run("rs_catalogue_json", ctypes.byref(text), _RECIPE, lib.encode(name))
    return dict(json.loads(lib.decode(text.value), parse_float=str))
