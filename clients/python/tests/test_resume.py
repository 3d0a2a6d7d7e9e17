import pytest
from support import KNOB, SLOW_KNOB, SPEC, Bowl, press_ctrl_c

import tuneloop


@pytest.fixture
def named(server, request):
    return {**SPEC, "url": server.url, "name": request.node.name, "resume": True}


def interrupt(parameters, spec):
    rig = Bowl(during={4: press_ctrl_c})
    with pytest.raises(KeyboardInterrupt):
        tuneloop.optimize(rig, parameters, **spec)
    return rig


def test_a_named_run_carries_on_where_it_stopped(client, named):
    rig = interrupt(KNOB, named)
    client.create(KNOB, name=f"{named['name']} too")
    result = tuneloop.optimize(rig, KNOB, **named)
    assert (result.used, len(rig.visited)) == (6, 7)
    assert rig.visited[3] == rig.visited[4]

    assert tuneloop.optimize(rig, KNOB, **named).x == result.x
    assert tuneloop.optimize(rig, KNOB, **{**named, "budget": 8}).session == result.session
    assert len(rig.visited) == 9
    assert tuneloop.optimize(rig, KNOB, **{**named, "resume": False}).session != result.session


@pytest.mark.parametrize(
    ("parameters", "edit", "field"),
    [
        (KNOB, {"constraints": ["a >= 7"]}, "constraints"),
        (KNOB, {"goal": "maximize"}, "goal"),
        (SLOW_KNOB, {}, r"parameters\[0\].maxMove"),
        ({"a": (5, 10)}, {}, r"parameters\[0\].min is 0, not 5"),
    ],
)
def test_an_edited_problem_is_never_run_under_the_old_rules(named, parameters, edit, field):
    rig = interrupt(KNOB, named)
    with pytest.raises(tuneloop.TuneloopError, match=f"its {field}"):
        tuneloop.optimize(rig, parameters, **named, **edit)
    assert len(rig.visited) == 4


def test_a_new_start_says_where_the_rig_now_stands(named):
    interrupt(SLOW_KNOB, named)
    rig = Bowl()
    tuneloop.optimize(rig, {"a": {**SLOW_KNOB["a"], "start": 2}}, **named)
    assert abs(rig.visited[0] - 2) <= 0.5
