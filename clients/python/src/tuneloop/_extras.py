from __future__ import annotations

import importlib
from typing import Any


def how_to_install(extra: str) -> str:
    # By its path: on PyPI the name may be a stranger's package.
    return f'in a clone of Tuneloop, run: pip install "./clients/python[{extra}]"'


def needed(module: str, extra: str) -> Any:
    """Imports what only one of the package's extras brings."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as missing:
        advice = f"This needs {missing.name}. Install it, or {how_to_install(extra)}"
        raise ModuleNotFoundError(advice, name=missing.name) from None
