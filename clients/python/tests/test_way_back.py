"""The rig keeps its own record of every move, which is what these tests judge."""

import math

import pytest
from support import KNOB, SLOW_KNOB, SPEC, Bowl, longest_move, press_ctrl_c

import tuneloop

LONG = {**SPEC, "budget": 24}


def test_a_run_leaves_the_rig_at_the_estimate_and_the_server_knows(server, client):
    rig = Bowl()
    result = tuneloop.optimize(rig, SLOW_KNOB, url=server.url, move=rig.move, **LONG)
    session = client.session(result.session)
    assert result.moved
    assert rig.visited[-1] == result.x["a"] == session.read()["rigs"][0]["position"]["a"]

    session.move_to("start", rig.move)
    assert rig.visited[-1] == 8
    session.change(budget=28)
    session.run(rig)
    assert longest_move([8, *rig.visited]) <= 0.5


@pytest.mark.parametrize("has_moved", [True, False])
def test_ctrl_c_takes_the_rig_back_from_wherever_it_was_cut_short(client, has_moved):
    def interrupt():
        if not has_moved:
            rig.visited.pop()
        press_ctrl_c()

    rig, session = Bowl(during={15: interrupt}), client.create(SLOW_KNOB, **LONG)
    with pytest.raises(KeyboardInterrupt):
        session.run(rig, move=rig.move, retreat=True)
    assert min(rig.visited) < 7
    assert rig.visited[-1] == 8

    rig.during = {}
    assert session.run(rig).used == 24
    assert longest_move([8, *rig.visited]) <= 0.5


@pytest.mark.parametrize("unusable", [None, {"valeu": 1}], ids=str)
def test_the_way_back_allows_for_a_point_whose_reading_was_refused(client, unusable):
    def measure(x):
        reading = rig(x)
        return unusable if len(rig.visited) == 15 else reading

    rig, session = Bowl(), client.create(SLOW_KNOB, **LONG)
    with pytest.raises((TypeError, tuneloop.UndeliveredReading)):
        session.run(measure)
    session.move_to("start", rig.move)
    assert longest_move([8, *rig.visited]) <= 0.5


def test_a_trip_on_the_last_reading_is_still_a_trip(client):
    rig, session = Bowl(), client.create(KNOB, pause_unless=["value <= 1"], **{**SPEC, "budget": 1})
    with pytest.raises(tuneloop.SessionPaused):
        session.run(rig, move=rig.move, retreat=True)
    assert rig.visited[1:] == [8]


@pytest.mark.parametrize("retreat", [True, False])
def test_a_trip_ends_the_run_and_goes_back_only_if_asked(client, retreat):
    rig, session = Bowl(), client.create(SLOW_KNOB, pause_unless=["value >= 12"], **LONG)
    with pytest.raises(tuneloop.SessionPaused, match="value >= 12"):
        session.run(rig, move=rig.move, retreat=retreat)
    assert (rig.visited[-1] == 8) == retreat
    assert longest_move([8, *rig.visited]) <= 0.5
    assert session.ask().paused_by == "limit"


def test_a_way_back_that_is_itself_cut_short_can_be_taken_again(client):
    def stick(x):
        rig.move(x)
        raise OSError("stuck")

    rig, session = Bowl(), client.create(SLOW_KNOB, **LONG)
    session.run(rig)
    with pytest.raises(OSError, match="stuck"):
        session.move_to("start", stick)
    session.move_to("best", rig.move)
    assert rig.visited[-1] == session.read()["best"]["x"]["a"]
    assert longest_move([8, *rig.visited]) <= 0.5


def test_failed_readings_take_the_rig_back_too(client):
    rig = Bowl()
    with pytest.raises(tuneloop.SessionPaused):
        client.create(KNOB, **LONG).run(lambda x: math.nan, move=rig.move, retreat=True)
    assert rig.visited == [8]


def test_retreat_needs_a_way_to_move():
    with pytest.raises(TypeError, match="retreat needs move"):
        tuneloop.optimize(Bowl(), KNOB, retreat=True)
