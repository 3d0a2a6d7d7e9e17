"""The plan, and the optimizer for blop, under a real RunEngine with ophyd's simulated devices."""

import pytest
from support import SLOW_KNOB, SPEC, column, longest_move

import tuneloop

blop = pytest.importorskip("blop")

from blop.plan_stubs import navigate_to_best  # noqa: E402
from blop.protocols import OptimizationProblem  # noqa: E402
from bluesky import RunEngine  # noqa: E402
from bluesky.utils import RunEngineInterrupted  # noqa: E402
from ophyd.sim import SynAxis, SynSignal  # noqa: E402

from tuneloop.adapters.blop import Optimizer  # noqa: E402
from tuneloop.adapters.bluesky import move_to, tune  # noqa: E402

LONG = {**SPEC, "budget": 20}
SLOW = {"min": 0, "max": 10, "max_move": 0.5}


class Beamline:
    """A motor that stands at 8, a detector that reads least at 3, and every move that was made."""

    def __init__(self):
        self.motor = SynAxis(name="a", value=8.0)
        self.detector = SynSignal(lambda: (self.motor.position - 3) ** 2, name="width")
        self.engine = RunEngine(call_returns_result=True, context_managers=[])
        self.path = [8]
        self.engine.msg_hook = self.note

    def note(self, message):
        if message.command == "set":
            self.path.append(message.args[0])

    def tune(self, client, **spec):
        return tune([self.detector], "width", {self.motor: SLOW}, client=client, **spec)

    def problem(self, session):
        def evaluate(uid, suggestions):
            return [{"_id": row["_id"], "value": self.detector.get()} for row in suggestions]

        return OptimizationProblem(Optimizer(session), [self.motor], [self.detector], evaluate)


@pytest.fixture
def beamline():
    return Beamline()


def test_the_plan_records_each_point_and_ends_at_the_estimate(client, beamline):
    documents = []
    plan = beamline.tune(client, **LONG)
    result = beamline.engine(plan, lambda *document: documents.append(document)).plan_result
    assert documents[0][1]["tuneloop"]["session"] == result.session
    widths = [body["data"]["width"] for kind, body in documents if kind == "event"]
    assert widths == column(client.session(result.session), "value")
    assert beamline.motor.position == result.x["a"] < 7
    assert longest_move(beamline.path) <= 0.5


def test_a_trip_takes_the_motors_back(client, beamline):
    with pytest.raises(tuneloop.SessionPaused):
        beamline.engine(beamline.tune(client, pause_unless=["value >= 12"], retreat=True, **LONG))
    assert min(beamline.path) < 6.5
    assert beamline.motor.position == 8
    assert longest_move(beamline.path) <= 0.5


@pytest.mark.parametrize("answer", ["resume", "abort"])
def test_a_paused_engine_goes_on_or_goes_back_without_a_jump(client, beamline, answer):
    from bluesky import plan_stubs, preprocessors

    def pause_once(message):
        if message.command != "trigger" or len(beamline.path) != 13 or paused:
            return None, None
        paused.append(message)
        return None, plan_stubs.pause()

    paused = []
    plan = beamline.tune(client, retreat=True, **LONG)
    with pytest.raises(RunEngineInterrupted):
        beamline.engine(preprocessors.plan_mutator(plan, pause_once))
    getattr(beamline.engine, answer)()
    assert (beamline.motor.position == 8) == (answer == "abort")
    assert longest_move(beamline.path) <= 0.5


def test_blop_runs_until_the_session_is_done_within_max_move(client, beamline):
    session = client.create(SLOW_KNOB, **LONG)
    problem = beamline.problem(session)
    beamline.engine(blop.acquire_baseline(problem))
    beamline.engine(blop.optimize(problem, iterations=None))
    assert column(session, "state") == ["imported"] + 20 * ["ok"]

    for unsafe in (
        blop.optimize(problem, n_points=2),
        blop.sample_suggestions(problem, [{"a": 0.0, "_id": 1}]),
        navigate_to_best([beamline.motor], problem.optimizer),
    ):
        with pytest.raises(ValueError, match="maxMove|cannot vouch"):
            beamline.engine(unsafe)
    beamline.engine(move_to(session, "estimate", [beamline.motor]))
    assert beamline.motor.position == session.read()["estimate"]["x"]["a"] < 7
    assert longest_move(beamline.path) <= 0.5


def test_blop_hears_of_failures_and_goes_to_the_estimate(client, beamline):
    session = client.create({"a": (0, 10)}, **LONG)
    problem = beamline.problem(session)
    beamline.engine(blop.optimize(problem, iterations=4))
    beamline.engine(navigate_to_best([beamline.motor], problem.optimizer))
    assert beamline.motor.position == session.read()["estimate"]["x"]["a"]

    beamline.detector.trigger = lambda: 1 / 0
    with pytest.raises(ZeroDivisionError):
        beamline.engine(blop.optimize(problem))
    assert column(session, "state")[-1] == "failed"
