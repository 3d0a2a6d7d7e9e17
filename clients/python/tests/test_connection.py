import itertools
import socket

import pytest
from support import KNOB, SPEC, Bowl, column, free_port, on_notice

import tuneloop


def test_a_reading_outlasts_a_killed_server(server, client):
    session = client.create(KNOB, **SPEC)
    rig = Bowl(during={3: server.kill})
    with on_notice(server.start):
        session.run(rig)
    assert column(session, "value") == [(a - 3) ** 2 for a in rig.visited]


@pytest.mark.parametrize("fault", ["lose reply", 503, 429])
def test_retries_make_one_session_and_measure_each_point_once(proxy, client, fault):
    faults = itertools.cycle([fault, None])
    proxy.fault_for = lambda path: next(faults)
    rig, name = Bowl(), f"fault {fault}"
    assert tuneloop.optimize(rig, KNOB, 3, url=proxy.url, name=name).used == len(rig.visited) == 3
    assert [session["name"] for session in client.sessions()].count(name) == 1


def test_a_reading_that_was_given_up_on_goes_first_in_the_next_run(proxy):
    proxy.fault_for = lambda path: 503 if path.endswith("tell") else None
    session = tuneloop.Client(proxy.url, retry_seconds=0).create(KNOB, **SPEC)
    rig = Bowl()
    with pytest.raises(tuneloop.UndeliveredReading) as caught:
        session.run(rig)
    assert caught.value.reading == {"value": (rig.visited[0] - 3) ** 2}
    proxy.fault_for = lambda path: None
    assert session.run(rig).used == len(rig.visited) == 6


def test_ctrl_c_during_retries_shows_the_reading(proxy, caplog):
    proxy.fault_for = lambda path: 503 if path.endswith("tell") else None
    session = tuneloop.Client(proxy.url).create(KNOB, **SPEC)
    presses = [KeyboardInterrupt]

    def press_ctrl_c():
        if presses:
            raise presses.pop()

    with on_notice(press_ctrl_c), pytest.raises(KeyboardInterrupt):
        session.run(lambda x: 4.25)
    assert '"value": 4.25' in caplog.text


def test_loopback_bypasses_a_proxy(server, proxy, monkeypatch):
    proxy.fault_for = lambda path: 403
    monkeypatch.setenv("http_proxy", proxy.url)
    monkeypatch.setenv("no_proxy", "")
    assert tuneloop.Client(server.url).create(KNOB, **SPEC).ask().status == "running"


def test_a_token_is_sent_and_a_missing_server_is_explained(guarded_server):
    with pytest.raises(tuneloop.TuneloopError, match="a token is needed"):
        tuneloop.Client(guarded_server.url).create(KNOB)
    assert tuneloop.optimize(Bowl(), KNOB, 2, url=guarded_server.url, token="secret").used == 2
    guarded_server.process.terminate()
    guarded_server.process.wait()
    with pytest.raises(tuneloop.TuneloopError, match="tuneloop serve"):
        tuneloop.Client(guarded_server.url, retry_seconds=0).create(KNOB)


@pytest.mark.parametrize("fault", [503, 500])
def test_the_answer_is_returned_though_the_last_requests_fail(proxy, caplog, fault):
    rig = Bowl()
    proxy.fault_for = lambda path: fault if rig.visited[5:] and "tell" not in path else None
    result = tuneloop.optimize(rig, KNOB, url=proxy.url, retry_seconds=0, move=rig.move, **SPEC)
    assert (result.used, result.moved) == (6, False)
    assert result.x["a"] < 8
    assert "The rig was not taken to the estimate" in caplog.text


def test_localhost_is_tried_by_its_ipv4_number_first(server, monkeypatch):
    hosts, look_up = [], socket.getaddrinfo

    def noting(host, *rest):
        hosts.append(host)
        return look_up(host, *rest)

    monkeypatch.setattr(socket, "getaddrinfo", noting)
    session = tuneloop.Client(f"http://localhost:{server.port}").create(KNOB, **SPEC)
    assert hosts == ["127.0.0.1"]
    assert session.page.startswith("http://localhost:")

    with pytest.raises(tuneloop.TuneloopError):
        tuneloop.Client(f"http://localhost:{free_port()}", retry_seconds=0).create(KNOB)
    assert hosts[1:] == ["127.0.0.1", "localhost"]


@pytest.mark.parametrize("name", [".", ".."])
def test_a_name_that_would_change_the_address_is_never_sent(proxy, name):
    paths = []
    proxy.fault_for = paths.append
    client = tuneloop.Client(proxy.url)
    for attempt in (lambda: client.create(KNOB, rig=name), lambda: client.session(name)):
        with pytest.raises(tuneloop.TuneloopError, match="cannot be a name"):
            attempt()
    assert paths == []
