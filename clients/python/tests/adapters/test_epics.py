"""A caproto server on loopback, at ports of the test's own, with address discovery switched off."""

import contextlib
import gc
import itertools
import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, SPEC, column, free_port, longest_move

pytest.importorskip("caproto")

from tuneloop.adapters.epics.command import main  # noqa: E402
from tuneloop.adapters.epics.machine import Machine  # noqa: E402
from tuneloop.adapters.epics.spec_file import Wiring  # noqa: E402

EXAMPLE = ROOT / "examples" / "epics"
QUAD = {"name": "DEMO:QUAD:1", "min": -5, "max": 5, "maxMove": 0.25}


class Ioc:
    def __init__(self):
        script = [sys.executable, Path(__file__).with_name("ioc.py"), EXAMPLE / "ioc.py"]
        self.process = subprocess.Popen(script, stdout=subprocess.PIPE, text=True)
        assert self.process.stdout.readline().startswith("Serving")

    def writes(self):
        """Ends the server, and gives the values written to each channel since it was last read."""
        self.process.kill()
        paths = {}
        for name, value in map(str.split, self.process.stdout):
            paths.setdefault(name, []).append(float(value))
        return paths


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch, server):
    with socket.socket(type=socket.SOCK_DGRAM) as repeater:
        repeater.bind(("127.0.0.1", 0))
        settings = {
            "TUNELOOP_URL": server.url,
            "EPICS_CA_SERVER_PORT": free_port(),
            "EPICS_CA_AUTO_ADDR_LIST": "NO",
            "EPICS_CA_ADDR_LIST": "127.0.0.1",
            "EPICS_CA_REPEATER_PORT": repeater.getsockname()[1],
            "EPICS_CAS_BEACON_PORT": repeater.getsockname()[1],
        }
        for name, value in settings.items():
            monkeypatch.setenv(name, str(value))
        yield


@pytest.fixture
def ioc(loopback_only):
    started = Ioc()
    yield started
    started.process.kill()
    started.process.communicate()


@pytest.fixture
def spec_file(tmp_path):
    def write(knob, readback="DEMO:CHARGE", settle=0, **spec):
        epics = {"readback": readback, "settle": settle, "timeout": 3}
        whole = {**SPEC, "name": tmp_path.name, "parameters": [knob], "epics": epics, **spec}
        (tmp_path / "spec.json").write_text(json.dumps(whole))
        return str(tmp_path / "spec.json")

    return write


def command(*arguments):
    whole = [sys.executable, "-m", "tuneloop", "epics", *arguments]
    return subprocess.Popen(whole, stdout=subprocess.PIPE, text=True)


def test_one_command_tunes_the_example_and_leaves_it_at_the_estimate(ioc):
    result = json.loads(command(EXAMPLE / "spec.yaml", "--json").communicate()[0])
    paths = ioc.writes()
    assert result["verdict"]["code"] == "better"
    assert result["estimate"]["x"] == {name: path[-1] for name, path in paths.items()}
    assert list(result["estimate"]["x"].values()) == pytest.approx([1.5, -1], abs=0.5)
    assert max(longest_move([0, *path]) for path in paths.values()) <= 1
    assert max(abs(first - second) for first, second in zip(*paths.values())) <= 4


def test_ctrl_c_goes_back_and_the_run_can_be_resumed(ioc, spec_file):
    spec = spec_file(QUAD, settle=0.03, goal="maximize", budget=30)
    run = command(spec, "--retreat")
    path = [0, *(float(ioc.process.stdout.readline().split()[1]) for _ in range(12))]
    run.send_signal(signal.SIGINT)
    assert run.wait() == 130
    assert json.loads(command(spec, "--resume", "--json").communicate()[0])["used"] == 30
    path += ioc.writes()[QUAD["name"]]
    assert 0 in path[13:]
    assert longest_move(path) <= 0.25


@contextlib.contextmanager
def ctrl_c_at(step):
    """Sends the real signal at the given call or return. Yields a list that is empty until then."""
    steps, sent = itertools.count(), []

    def count(_frame, event, _argument):
        if event in ("call", "c_return") and next(steps) == step:
            sent.append(step)
            signal.raise_signal(signal.SIGINT)

    # Python drops an exception in a finalizer, and other tests' garbage has some.
    gc.disable()
    sys.setprofile(count)
    try:
        yield sent
    finally:
        sys.setprofile(None)
        gc.enable()


def test_ctrl_c_at_any_moment_of_a_reading_leaves_the_channels_usable(ioc):
    name, spec = QUAD["name"], {"parameters": [QUAD], "outputs": []}
    with contextlib.closing(Machine(spec, Wiring(readback="DEMO:CHARGE"))) as machine:
        machine.check()
        for step in itertools.count(1):
            with contextlib.suppress(KeyboardInterrupt):
                with ctrl_c_at(step) as sent:
                    machine.measure({name: 1})
                assert not sent, f"Ctrl-C was lost at step {step}."
                break
            machine.move({name: 0})
            assert machine.present() == {name: 0}
    assert step > 100


def test_what_a_channel_really_set_or_could_not_read_is_told(ioc, spec_file, client, tmp_path):
    main([spec_file({"name": "STIFF", "min": 0, "max": 9}, readback="DEAD")])
    session = client.named(tmp_path.name)
    assert column(session, "state") == 6 * ["failed"]
    assert [x["STIFF"] for x in column(session, "x")] == ioc.writes()["STIFF"][:6]


def test_a_channel_that_would_alter_a_point_is_refused_before_any_move(ioc, spec_file, capsys):
    for knob, readback, complaint in [
        ({**QUAD, "max": 6}, "DEMO:CHARGE", "drives from -5 to 5"),
        ({"name": "STEPS", "min": 0, "max": 9}, "DEMO:CHARGE", "holds integers"),
        ({"name": "DEMO:LOSS", "min": 0, "max": 9}, "DEMO:CHARGE", "cannot be written"),
        (QUAD, "DEMO:CHRAGE", "DEMO:CHRAGE was not found"),
    ]:
        assert main([spec_file(knob, readback)]) == 1
        assert complaint in capsys.readouterr().err
    assert ioc.writes() == {}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("constraints: [a <= 1]\nconstraints: []", "duplicate key"),
        ("epics: {readback: R, setle: 1}", "its fields are"),
        ("epics: {readback: R, settle: -1}", "epics.settle"),
        ("epics: {readback: R, channels: {b: B}}", "'b' is none of"),
        ("", "epics.readback"),
    ],
)
def test_a_faulty_spec_is_explained(tmp_path, capsys, text, complaint):
    (tmp_path / "spec.yaml").write_text(f"parameters: [{{name: a}}]\n{text}")
    assert main([str(tmp_path / "spec.yaml")]) == 1
    assert complaint in capsys.readouterr().err
