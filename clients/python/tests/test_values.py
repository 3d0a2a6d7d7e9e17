import math
from decimal import Decimal

import numpy as np
import pytest
from support import KNOB, SPEC, column

import tuneloop


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        (np.float32(1.5), 1.5),
        (np.int64(3), 3),
        (np.longdouble(0.25), 0.25),
        (np.array([[2.5]]), 2.5),
        ([2.5], 2.5),
        (Decimal("0.1"), 0.1),
        ("+1.234E-03\r\n", 0.001234),
        (b"7.5\n", 7.5),
        (np.float32("nan"), None),
        (np.ma.masked, None),
        (-math.inf, None),
        (9.9e37, None),
        ({"value": np.float32(2), "applied": {"a": np.int8(7)}}, 2),
    ],
    ids=repr,
)
def test_a_reading_is_stored_as_meant(client, given, stored):
    session = client.create(KNOB, **{**SPEC, "budget": 1})
    session.run(lambda x: given)
    assert column(session, "value") == [stored]


@pytest.mark.parametrize(
    "given", [None, True, np.True_, np.complex128(1j), np.array([1.0, 2.0]), "1,234"], ids=repr
)
def test_what_is_no_reading_stops_the_loop(client, given):
    session = client.create(KNOB, **SPEC)
    with pytest.raises((TypeError, tuneloop.UndeliveredReading)):
        session.run(lambda x: given)
    assert session.ask().used == 0


def test_a_spec_takes_numpy_and_python_spelling(client):
    parameters = {"my_a": np.array([0, 1]), "b": {"min": 0, "max": 9, "max_move": np.int64(2)}}
    spec = client.create(parameters, budget=np.int32(5), soft_constraints=["b <= 3"]).read()
    assert (spec["budget"], spec["softConstraints"]) == (5, ["b <= 3"])
    assert (spec["parameters"][0]["name"], spec["parameters"][1]["maxMove"]) == ("my_a", 2)


def test_a_nan_bound_is_refused_not_left_out(client):
    with pytest.raises(tuneloop.TuneloopError, match=r"parameters\[0\]\.max"):
        client.create({"a": (0, math.nan)}, **SPEC)


def test_an_error_carries_the_servers_explanation(client):
    with pytest.raises(tuneloop.TuneloopError, match='Did you mean "budget"') as caught:
        client.create(KNOB, budgte=5)
    assert caught.value.status == 422
    assert caught.value.problem["errors"][0]["field"] == "budgte"
