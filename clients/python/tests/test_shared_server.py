"""Each script is a process of its own, with the port and the database that conftest.py sets."""

import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import Server
from support import KNOB, SPEC, eventually

from tuneloop._shared import database_path

#: Takes three readings, says so, and takes the other three once it is sent a line.
SCRIPT = f"""
import sys, tuneloop
seen = []
def measure(x):
    seen.append(x)
    if len(seen) == 4:
        print("half", flush=True)
        sys.stdin.readline()
    return (x["a"] - 3) ** 2
result = tuneloop.optimize(measure, {KNOB}, name=sys.argv[1], resume=True, **{SPEC})
print(result.used, len(seen))
"""


@pytest.fixture
def start():
    scripts = []

    def start_one(name):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        scripts.append(subprocess.Popen([sys.executable, "-c", SCRIPT, name], text=True, **pipes))
        return scripts[-1]

    yield start_one
    for script in scripts:
        script.kill()
        script.wait()


def is_serving():
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(os.environ["TUNELOOP_PORT"]))) == 0


def at_half(script):
    assert script.stdout.readline() == "half\n", script.stderr.read()
    return script


def test_two_scripts_share_one_server_which_ends_with_the_last(start):
    scripts = [start("first"), start("second")]
    said = [at_half(script).stderr.readline() for script in scripts]
    assert sorted(line.split()[0] for line in said) == ["Live", "Started"]
    starter, guest = scripts if said[0].startswith("Started") else scripts[::-1]

    starter.kill()
    with pytest.raises(AssertionError):
        eventually(lambda: not is_serving(), seconds=2.5)
    printed, notices = guest.communicate("\n")
    assert printed == "6 6\n"
    assert "Started" not in notices
    eventually(lambda: not is_serving())

    printed, notices = start(starter.args[-1]).communicate()
    assert printed == "6 3\n"
    assert os.environ["TUNELOOP_DB"] in notices
    assert re.search(rf"http://127.0.0.1:{os.environ['TUNELOOP_PORT']}/#/sessions/\w+", notices)
    eventually(lambda: not is_serving())


@pytest.mark.skipif(sys.platform != "linux", reason="It finds the server through /proc.")
def test_a_server_that_is_killed_is_started_again(start):
    script = at_half(start("unlucky"))
    (server,) = Path(f"/proc/{script.pid}/task/{script.pid}/children").read_text().split()
    os.kill(int(server), 9)
    assert script.communicate("\n")[0] == "6 6\n"


def test_the_users_own_server_is_used_and_waited_for(start, tmp_path, monkeypatch):
    own = Server(tmp_path)
    try:
        monkeypatch.setenv("TUNELOOP_PORT", own.port)
        script = at_half(start("guest"))
        own.kill()
        print(file=script.stdin, flush=True)
        assert "Trying again" in script.stderr.readline()
        own.start()
        assert script.communicate()[0] == "6 6\n"
    finally:
        own.kill()
    assert not Path(os.environ["TUNELOOP_DB"]).parent.exists()


def test_a_server_that_cannot_start_says_why(start):
    database = Path(os.environ["TUNELOOP_DB"])
    database.parent.mkdir()
    database.write_text("notes")
    assert "is not a Tuneloop database" in start("doomed").communicate()[1]
    assert database.read_text() == "notes"


@pytest.mark.parametrize(
    ("system", "env", "folder"),
    [
        ("linux", {}, "~/.local/share"),
        ("linux", {"XDG_DATA_HOME": "/data"}, "/data"),
        ("linux", {"XDG_DATA_HOME": "data"}, "~/.local/share"),
        ("darwin", {}, "~/Library/Application Support"),
        ("win32", {"LOCALAPPDATA": "D:/Local"}, "D:/Local"),
    ],
)
def test_the_database_is_in_the_users_data_folder(system, env, folder):
    assert database_path(env, system) == Path(folder, "tuneloop", "tuneloop.db").expanduser()


def test_the_command_is_the_servers(tmp_path):
    def command(*arguments):
        whole = [sys.executable, "-m", "tuneloop", *arguments]
        return subprocess.run(whole, cwd=tmp_path, capture_output=True, text=True)

    assert re.search(r"serve.*tuneloop epics", command("--help").stdout, re.DOTALL)
    assert command("serve", "--port=x").returncode == 2


@pytest.mark.skipif(sys.platform != "linux", reason="It moves the data folder by XDG_DATA_HOME.")
def test_commands_find_the_scripts_sessions_unless_the_folder_has_its_own(tmp_path, monkeypatch):
    def listed():
        whole = [sys.executable, "-m", "tuneloop", "list"]
        return subprocess.check_output(whole, cwd=tmp_path, text=True)

    monkeypatch.delenv("TUNELOOP_DB")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    subprocess.run([sys.executable, "-c", SCRIPT, "scripted"], input=b"\n", check=True)
    assert "scripted" in listed()

    own = Server(tmp_path, "tuneloop.db")
    try:
        assert "scripted" not in listed()
    finally:
        own.kill()
