import math
import re
import sys

import pytest
from support import KNOB, SPEC, Bowl, column, on_notice

import tuneloop


def test_optimize_finds_the_best_setting_that_keeps_the_rules(server, monkeypatch, capsys):
    monkeypatch.setenv("TUNELOOP_URL", server.url)
    best = tuneloop.optimize(
        lambda x: (x["a"] - 3) ** 2 + (x["b"] - 9) ** 2,
        {"a": (0, 10), "b": {"min": 0, "max": 10, "step": 0.5}},
        budget=60,
        constraints=["b <= 7"],
        seed=1,
    )
    assert best.used == 60
    assert math.dist(best.vector, (3, 7)) < 1
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(("reading", "warning"), [(7, "never change"), (math.nan, "Too few")])
def test_optimize_says_when_its_answer_means_little(server, caplog, reading, warning):
    tuneloop.optimize(lambda x: reading, KNOB, budget=6, url=server.url)
    assert warning in caplog.text


def test_a_terminal_shows_progress(client, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    client.create(KNOB, **SPEC).run(Bowl())
    assert "\r[############------------] 3/6 readings" in capsys.readouterr().err


def test_an_exception_stops_the_loop_and_loses_nothing(server, client, caplog):
    rig = Bowl(during={4: lambda: 1 / 0})
    with pytest.raises(ZeroDivisionError):
        tuneloop.optimize(rig, KNOB, url=server.url, **SPEC)
    session = client.session(re.search(r"session\('(\w+)'", caplog.text)[1])
    assert column(session, "point") == [1, 2, 3]
    session.run(rig)
    assert len(rig.visited) == 7
    assert rig.visited[3] == rig.visited[4]


def test_a_plain_loop_tells_all_that_a_reading_can_hold(client):
    session = client.create(KNOB, outputs=["heat"], **SPEC)
    first, second = session.ask().points
    session.tell(first, 0, outputs={"heat": 2}, applied={"a": 7.25}, note="warm")
    assert session.tell(second.id, failed=True).used == 2
    told, failed = session.measurements()
    assert told.items() >= {"value": 0, "outputs": {"heat": 2}, "x": {"a": 7.25}}.items()
    assert (told["note"], failed["state"]) == ("warm", "failed")

    session.retract(first.id)
    assert session.stop()["status"] == "done"
    assert column(session, "state") == ["retracted", "failed"]


def test_a_withdrawn_point_is_never_measured(client):
    session = client.create(KNOB, **SPEC)
    rig = Bowl(during={1: lambda: session.change(parameters={"a": {"max": 5}})})
    session.run(rig)
    assert max(rig.visited[1:]) <= 5


def test_the_loop_waits_through_a_pause(client, caplog):
    session = client.create(KNOB, **SPEC)
    with on_notice(session.resume):
        assert session.run(Bowl(during={1: session.pause})).used == 6
    assert "Paused on request" in caplog.text


def test_the_loop_ends_when_failed_readings_pause_the_session(client):
    with pytest.raises(tuneloop.SessionPaused, match="Check the rig"):
        client.create(KNOB, budget=40).run(lambda x: math.nan)


def test_a_rig_waits_while_another_holds_the_budget(client):
    first = client.create(KNOB, rig="A", **{**SPEC, "budget": 4})
    first.ask()
    with on_notice(lambda: first.run(Bowl())):
        client.session(first.id, rig="B").run(Bowl())
    assert column(first, "rig") == ["B", "B", "A", "A"]
