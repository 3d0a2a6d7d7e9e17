"""Choices, batches, worksheets, context, objectives, and asking the model."""

import csv
import io
import itertools

import pytest
from support import KNOB, SPEC, Bowl, column

import tuneloop

SCREEN = {"solvent": ["DMF", "THF", "water"], "temp": {"values": [20, 40, 60, 80]}}


def test_the_verdict_and_the_best_reading_are_the_servers(client):
    session = client.create(KNOB, budget=40, seed=1, noise=0.01, stop_when={"value": 1})
    result, stored = session.run(Bowl()), session.read()
    assert result.used < 40
    assert result.verdict.code == "better"
    assert vars(result.verdict).items() >= stored["verdict"].items()
    assert vars(result.best).items() >= stored["best"].items()
    assert session.ask().verdict == result.verdict

    near, far = session.predict([result.x, {"a": 11}])
    assert near["value"] == pytest.approx((result.x["a"] - 3) ** 2, abs=0.5)
    assert (near["feasible"], far["feasible"]) == (True, False)
    assert session.analysis()["slices"][0]["parameter"] == "a"


def test_a_plate_goes_out_as_a_worksheet_and_comes_back_in_part(client, tmp_path):
    rule = 'temp <= 60 if solvent == "THF"'
    session = client.create(SCREEN, batch=4, constraints=[rule], seed=1)
    rows = list(csv.DictReader(io.StringIO(session.worksheet(tmp_path / "plate.csv"))))
    points = session.ask().points
    assert [row["solvent"] for row in rows] == [point.x["solvent"] for point in points]

    rows[1]["value"] = "41.5"
    with open(tmp_path / "plate.csv", "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    with pytest.raises(FileExistsError):
        session.worksheet(tmp_path / "plate.csv")
    waiting = session.tell_worksheet(str(tmp_path / "plate.csv")).points
    assert waiting == [points[0], *points[2:]]

    assert len(session.ask(6).points) == 6
    turn = session.tell_many({"point": point, "value": 2, "stderr": 0.5} for point in waiting)
    assert turn.used == 4
    assert column(session, "value") == [41.5, 2, 2, 2]


def test_a_slip_is_amended_and_a_late_output_filled_in(client):
    session = client.create(KNOB, outputs=["purity"], **SPEC)
    point = session.ask().points[0]
    session.tell(point, 141, outputs={"purity": None}, stderr=0.2)
    session.amend(point.id, value=14.1, outputs={"purity": 99})
    (stored,) = session.measurements()
    assert (stored["value"], stored["outputs"], stored["stderr"]) == (14.1, {"purity": 99}, 0.2)


@pytest.mark.parametrize("rows", [[{"x": {"a": 1}, "value": 4}], "a,value\n1,4\n"], ids=type)
def test_an_import_whose_reply_is_lost_is_stored_once(proxy, rows):
    faults = itertools.cycle(["lose reply", None])
    proxy.fault_for = lambda path: next(faults)
    session = tuneloop.Client(proxy.url).create(KNOB, **SPEC)
    assert session.import_readings(rows)["imported"] == 1
    assert column(session, "value") == [4]


def test_a_file_is_imported_in_the_encoding_and_with_the_decimal_mark_given(client):
    session = client.create(KNOB, **SPEC)
    sheet = "a;value;note\n1;1,234;проба\n".encode("koi8-r")
    session.import_readings(sheet, decimal="comma", encoding="koi8-r")
    assert (column(session, "value"), column(session, "note")) == ([1.234], ["проба"])


def test_context_is_observed_before_each_point(client):
    rooms, seen = itertools.count(20), []
    session = client.create({**KNOB, "room": {"context": True}}, budget=4, seed=1)
    session.run(lambda x: seen.append(x["room"]) or x["a"], context=lambda: {"room": next(rooms)})
    assert seen == [x["room"] for x in column(session, "x")] == [20, 21, 22, 23]


def test_several_objectives_give_a_front_and_a_compromise(client):
    objectives = [{"name": "yield", "goal": "maximize"}, {"name": "cost", "goal": "minimize"}]
    session = client.create({"a": (0, 1)}, objectives=objectives, budget=14, seed=1)
    result = session.run(lambda x: {"outputs": {"yield": x["a"], "cost": x["a"] ** 2}})
    assert result.outputs["cost"].value == pytest.approx(result.x["a"] ** 2, abs=0.1)
    front = session.front()
    assert len(front) > 3
    assert all(s.outputs["yield"].value == pytest.approx(s.x["a"], abs=0.1) for s in front)


def test_a_safe_limit_is_kept_by_the_search(client):
    rig = Bowl()
    session = client.create(KNOB, safe_constraints=["value <= 30"], budget=12, seed=1)
    session.run(rig)
    assert max(rig.visited) <= 3 + 30**0.5
    assert session.read()["diagnostics"]["safeConstraints"][0]["breaches"] == 0
