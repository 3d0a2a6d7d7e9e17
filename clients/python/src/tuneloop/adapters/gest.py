"""A generator to the gest-api standard, which Xopt, libEnsemble and optimas can drive."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

import gest_api
from gest_api import vocs as kinds

from .._client import Client
from .._encoding import api_fields
from .._types import Json
from ._suggestions import Suggestions

__all__ = ["Generator"]

GOALS = {kinds.MinimizeObjective: "minimize", kinds.MaximizeObjective: "maximize"}


class Generator(gest_api.Generator):  # type: ignore[misc]
    """Starts a session for a VOCS. It is `session`, with its `page` and its estimate.

    The VOCS's constraints are on outputs, so they become soft limits, or with `safe` safe ones.
    `parameters` adds to its variables by name, as in `{"x": {"start": 2, "max_move": 0.5}}`.
    `spec` is any other field of a session, such as the hard rules in `constraints`.
    """

    returns_id = True

    def __init__(
        self,
        vocs: Any,
        *,
        safe: bool = False,
        parameters: Mapping[str, Mapping[str, Any]] | None = None,
        client: Client | None = None,
        **spec: Any,
    ) -> None:
        super().__init__(vocs)
        self.vocs = vocs
        more = parameters or {}
        for name in more.keys() - vocs.variables.keys():
            raise ValueError(f"parameters: {name!r} is none of {vocs.variable_names}.")
        knobs = {
            name: {**_knob(name, v), **more.get(name, {})} for name, v in vocs.variables.items()
        }
        spec = api_fields(spec)
        limits = "safeConstraints" if safe else "softConstraints"
        if vocs.constraints:
            spec[limits] = [*_formulas(vocs.constraints), *spec.get(limits, [])]
        measured = dict.fromkeys([*vocs.constraints, *spec.get("outputs", [])])
        spec["outputs"] = [n for n in measured if n not in vocs.objectives and n not in knobs]
        goals = [{"name": name, "goal": GOALS[_goal_of(o)]} for name, o in vocs.objectives.items()]
        self.session = (client or Client()).create(knobs, **{"objectives": goals, **spec})
        self._suggestions = Suggestions(self.session)

    def __deepcopy__(self, memo: Any) -> Generator:
        """Xopt copies its generator, and two copies would hand out the same points."""
        return self

    def _validate_vocs(self, vocs: Any) -> None:
        if not vocs.objectives or not all(map(_goal_of, vocs.objectives.values())):
            raise ValueError("Tuneloop needs objectives, each to minimize or to maximize.")

    def suggest(self, num_points: int | None = None) -> list[Json]:
        constants = {name: constant.value for name, constant in self.vocs.constants.items()}
        return [{**row, **constants} for row in self._suggestions.suggest(num_points)]

    def ingest(self, results: list[Json]) -> None:
        self._suggestions.ingest(results)

    def forget(self) -> None:
        """Has the points that were suggested but never ingested suggested again."""
        self._suggestions.forget()


def _goal_of(objective: Any) -> Any:
    return next((kind for kind in GOALS if isinstance(objective, kind)), None)


def _knob(name: str, variable: Any) -> Json:
    if isinstance(variable, kinds.ContextualVariable):
        return {"context": True}
    if isinstance(variable.dtype, tuple):
        raise ValueError(f"{name} is an array. Give Tuneloop a variable for each element.")
    start = {} if variable.default_value is None else {"start": variable.default_value}
    if isinstance(variable, kinds.ContinuousVariable):
        low, high = variable.domain
        if "int" in str(variable.dtype):
            # A framework would cut a fraction off, which could break a hard rule.
            return {"min": math.ceil(low), "max": high, "step": 1, **start}
        return {"min": low, "max": high, **start}
    for field, kind in (("values", Real), ("choices", str)):
        if all(isinstance(value, kind) for value in variable.values):
            return {field: sorted(variable.values), **start}
    raise ValueError(f"{name} must list only numbers, or only names.")


def _formulas(constraints: Mapping[str, Any]) -> Iterator[str]:
    for name, constraint in constraints.items():
        if "`" in name:
            raise ValueError(f"{name!r} holds a backtick, so no formula can name it.")
        if isinstance(constraint, kinds.BoundsConstraint):
            yield f"{constraint.range[0]!r} <= `{name}` <= {constraint.range[1]!r}"
        else:
            is_upper = isinstance(constraint, kinds.LessThanConstraint)
            yield f"`{name}` {'<=' if is_upper else '>='} {constraint.value!r}"
