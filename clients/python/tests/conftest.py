"""The tests use a real server, from the repository's dist/. `npm test` builds it."""

import http.server
import os
import signal
import subprocess
import threading
import urllib.request

import pytest
from support import ROOT, free_port

import tuneloop

CLI = ROOT / "dist" / "cli" / "main.js"
HUNG_SECONDS = 120

# Before ophyd is imported: with any other, it would look for channels on the network.
os.environ["OPHYD_CONTROL_LAYER"] = "dummy"


class Server:
    def __init__(self, folder, name="test.db"):
        self.db = folder / name
        self.port = 0
        self.start()

    def start(self):
        flags = [f"--port={self.port}", f"--db={self.db}", "--log-level=warn"]
        self.process = subprocess.Popen(["node", CLI, "serve", *flags], stdout=subprocess.PIPE)
        greeting = self.process.stdout.readline().decode()
        assert greeting, "The server did not start. Its standard error says why."
        self.url = greeting.split()[-1]
        self.port = self.url.rpartition(":")[2]

    def kill(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture(autouse=True)
def own_defaults(tmp_path, monkeypatch):
    """No test, nor any program that it starts, may reach the user's own server or data."""
    for name in ("TUNELOOP_URL", "TUNELOOP_TOKEN"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TUNELOOP_PORT", str(free_port()))
    monkeypatch.setenv("TUNELOOP_DB", str(tmp_path / "my data" / "tuneloop.db"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "clients" / "python" / "src"))
    monkeypatch.setenv("MPLBACKEND", "agg")


@pytest.fixture(autouse=True)
def never_hung():
    """The client waits through a pause for good, so a fault would otherwise hold up all of CI."""
    alarm = getattr(signal, "alarm", None)
    if alarm:
        signal.signal(signal.SIGALRM, lambda *_: pytest.fail(f"Hung for {HUNG_SECONDS} s."))
        alarm(HUNG_SECONDS)
    yield
    if alarm:
        alarm(0)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    started = Server(tmp_path_factory.mktemp("server"))
    yield started
    started.kill()


@pytest.fixture
def guarded_server(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TUNELOOP_TOKEN", "secret")
        started = Server(tmp_path)
    yield started
    started.kill()


@pytest.fixture
def client(server):
    return tuneloop.Client(server.url)


@pytest.fixture
def proxy(server):
    """Stands before the server. `fault_for(path)` may give a status, or "lose reply"."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    class Relay(http.server.BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))) or None
            fault = relay.fault_for(self.path)
            if isinstance(fault, int):
                return self.send_error(fault)
            request = urllib.request.Request(server.url + self.path, body, dict(self.headers))
            with direct.open(request) as reply:
                if fault != "lose reply":
                    self.send_response(reply.status)
                    self.end_headers()
                    self.wfile.write(reply.read())

        do_GET = do_POST = relay

    with http.server.HTTPServer(("127.0.0.1", 0), Relay) as relay:
        relay.url = f"http://127.0.0.1:{relay.server_port}"
        threading.Thread(target=relay.serve_forever, args=(0.01,)).start()
        yield relay
        relay.shutdown()
