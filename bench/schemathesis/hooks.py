"""Made-up ids and names only ever meet refusals, so most requests are given real ones."""

from __future__ import annotations

from random import Random
from typing import Any

import schemathesis
from grounding import Grounding
from live import SPECS, LiveSession

UNTOUCHED_SHARE = 0.25

random = Random(1)
sessions = [LiveSession(spec) for spec in SPECS]


@schemathesis.hook
def before_call(_context: Any, case: Any, _kwargs: Any) -> None:
    session = random.choice(sessions)
    path = case.path_parameters or {}
    if "id" in path:
        path["id"] = session.id
    if random.random() < UNTOUCHED_SHARE:
        return
    for fields in (path, case.query or {}):
        real = {"point": random.choice(session.told), "rig": "default"}
        fields.update({key: value for key, value in real.items() if key in fields})
    if isinstance(case.body, dict):
        case.body = Grounding(session, name_of(case), random).body(case.body)


@schemathesis.hook
def after_call(_context: Any, case: Any, response: Any) -> None:
    with open("calls.log", "a") as log:
        print(name_of(case), response.status_code, file=log)
    if case.method.upper() in ("GET", "HEAD", "OPTIONS") or response.status_code >= 400:
        return
    for session in sessions:
        if session.id == (case.path_parameters or {}).get("id"):
            session.after_write()


def name_of(case: Any) -> str:
    return str(case.operation.definition.raw["operationId"])
