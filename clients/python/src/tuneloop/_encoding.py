"""Turns what lab code has in hand into JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from ._types import Json, Parameters


def to_json(body: Json) -> str:
    # NaN goes out bare. The server reads it, whereas null would make a NaN bound "left out".
    return json.dumps(body, default=_plain)


def api_fields(fields: Json) -> Json:
    """A spec or a change in the API's own spelling: `max_move` becomes `maxMove`."""
    spelt = _camel_cased(fields)
    if "parameters" in spelt:
        spelt["parameters"] = knobs_of(spelt["parameters"])
    return spelt


def knobs_of(parameters: Parameters) -> list[Json]:
    return [_camel_cased(each) for each in _listed(parameters)]


def plain_reading(reading: Json) -> Json:
    """A copy in plain Python, which stays as it is if the driver reuses its buffer."""
    plain: Json = json.loads(to_json(reading))
    # Drivers often give one reading as an array of one.
    for name in ("value", "stderr"):
        while isinstance(plain.get(name), list) and len(plain[name]) == 1:
            plain[name] = plain[name][0]
    return plain


def _camel_cased(fields: Mapping[str, Any]) -> Json:
    return {re.sub(r"_([a-z])", lambda m: m[1].upper(), key): fields[key] for key in fields}


def _listed(parameters: Parameters) -> Iterable[Mapping[str, Any]]:
    if not isinstance(parameters, Mapping):
        return parameters
    return [{"name": name, **_fields_of(name, given)} for name, given in parameters.items()]


def _fields_of(name: str, given: Any) -> Mapping[str, Any]:
    if isinstance(given, Mapping):
        return given
    if isinstance(given, (list, tuple)) and given and all(map(_is_word, given)):
        return {"choices": given}
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != 2:
        kinds = '(min, max), a list of names, or a dict such as {"values": [1, 2, 5]}'
        raise TypeError(f"{name}: give {kinds}, not {given!r}.")
    low, high = given
    return {"min": low, "max": high}


def _is_word(value: Any) -> bool:
    """Bounds may be given as text too, as they come from a file."""
    return isinstance(value, str) and not re.fullmatch(r"\s*[+-]?[\d.,]+([eE][+-]?\d+)?\s*", value)


def _plain(value: Any) -> Any:
    """Goes by what a value can do, so that NumPy and its kin need not be imported."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (bytes, bytearray)):
        return value.decode("latin-1")
    if hasattr(value, "tolist"):
        plain = value.tolist()
        # A long double has no Python twin, and gives itself.
        if type(plain) is not type(value):
            return plain
    if hasattr(value, "__float__") and not isinstance(value, complex):
        return float(value)
    raise TypeError(f"{value!r} cannot be sent. Give a real number.")
