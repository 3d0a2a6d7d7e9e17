import copy
import math

import pytest
from support import SPEC, column, longest_move

VOCS = pytest.importorskip("gest_api.vocs").VOCS

from tuneloop.adapters.gest import Generator  # noqa: E402

LINE = VOCS(variables={"a": [0, 10]}, objectives={"f": "MINIMIZE"}, constants={"k": 3})
PLANE = VOCS(
    variables={"a": [0, 10], "b": [0, 10]},
    objectives={"f": "MINIMIZE"},
    constraints={"heat": ["LESS_THAN", 100]},
)
SLOW = {"a": {"start": 8, "max_move": 0.5}}


def evaluate(row):
    return {"f": (row["a"] - 3) ** 2 + (row.get("b", 9) - 9) ** 2, "heat": row["a"]}


def test_a_vocs_becomes_a_spec(client):
    vocs = VOCS(
        variables={"a": [0, 1], "R": {4.7, 1}, "solvent": {"THF", "DMF"}},
        objectives={"f": "MAXIMIZE", "cost": "MINIMIZE"},
        constraints={"p H": ["BOUNDS", 6, 8], "cost": ["GREATER_THAN", 1e-7]},
        observables={"photo"},
    )
    spec = Generator(vocs, client=client, soft_constraints=["a <= 0.5"]).session.read()
    assert (spec["parameters"][1]["values"], spec["outputs"]) == ([1, 4.7], ["p H"])
    assert spec["parameters"][2]["choices"] == ["DMF", "THF"]
    assert [each["goal"] for each in spec["objectives"]] == ["maximize", "minimize"]
    assert spec["softConstraints"] == ["6.0 <= `p H` <= 8.0", "`cost` >= 1e-07", "a <= 0.5"]
    with pytest.raises(ValueError, match="to minimize or to maximize"):
        Generator(VOCS(variables={"a": [0, 1]}, objectives={"f": "EXPLORE"}), client=client)


def test_suggest_gives_exactly_so_many_new_points_or_raises(client):
    generator = Generator(LINE, client=client, budget=8, seed=1)
    rows = [*generator.suggest(1), *copy.deepcopy(generator).suggest(3), *generator.suggest(3)]
    assert len({row["_id"] for row in rows}) == 7
    assert rows[0].keys() == {"a", "k", "_id"}
    with pytest.raises(ValueError, match="1 points, not 2"):
        generator.suggest(2)
    assert len(generator.suggest()) == 1


def test_ingest_takes_rows_as_frameworks_send_them(client):
    generator = Generator(LINE, client=client, seed=1)
    plain, bare, moved, broken = generator.suggest(4)
    generator.ingest(
        [
            {**plain, "f": 1, "xopt_runtime": 0.1, "xopt_error": False},
            {"a": bare["a"], "f": 2, "_id": math.nan},
            {**moved, "a": 0.125, "f": 3},
            {**broken, "xopt_error": True},
            {"a": 0.25, "f": 5},
        ]
    )
    assert column(generator.session, "value") == [1, 2, 3, None, 5]
    assert column(generator.session, "state") == ["ok", "ok", "ok", "failed", "imported"]
    assert column(generator.session, "vector")[2] == [0.125]
    with pytest.raises(ValueError, match="never suggested"):
        generator.ingest([{"a": 1, "f": 1, "_id": 999}])


def test_with_max_move_points_go_out_one_at_a_time(client):
    generator = Generator(LINE, parameters=SLOW, client=client, **SPEC)
    with pytest.raises(ValueError, match="one point at a time"):
        generator.suggest(2)
    rows = generator.suggest()
    with pytest.raises(ValueError, match="ingest point 1"):
        generator.suggest(1)
    generator.forget()
    assert generator.suggest(1) == rows

    # The framework took the rig far away by itself, so no point is within a move of both places.
    generator.ingest([{**rows[0], "f": 1}, {"a": 1, "f": 4}])
    with pytest.raises(ValueError, match="0 points, not 1"):
        generator.suggest(1)
    generator.session.resume(at={"a": 1})
    assert abs(generator.suggest(1)[0]["a"] - 1) <= 0.5


def test_libensemble_drives_it(client, tmp_path, monkeypatch):
    from libensemble import Ensemble
    from libensemble.alloc_funcs.start_only_persistent import only_persistent_gens
    from libensemble.specs import AllocSpecs, ExitCriteria, GenSpecs, LibeSpecs, SimSpecs

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["test"])
    generator = Generator(PLANE, client=client, constraints=["a + b <= 11"], seed=1)
    ensemble = Ensemble(
        libE_specs=LibeSpecs(comms="threads", nworkers=3, final_gen_send=True),
        gen_specs=GenSpecs(generator=generator, vocs=PLANE, initial_batch_size=3, batch_size=3),
        sim_specs=SimSpecs(simulator=evaluate, vocs=PLANE),
        alloc_specs=AllocSpecs(alloc_f=only_persistent_gens),
        exit_criteria=ExitCriteria(sim_max=24),
    )
    history, *_ = ensemble.run()
    assert max(history["a"] + history["b"]) <= 11
    assert sorted(column(generator.session, "value")) == sorted(history["f"][history["sim_ended"]])
    assert math.dist(generator.session.read()["estimate"]["vector"], (2.5, 8.5)) < 1.5


@pytest.mark.torch
def test_xopt_drives_it(client):
    from xopt import Evaluator, Xopt

    generator = Generator(PLANE, client=client, constraints=["a + b <= 11"], seed=1)
    run = Xopt(generator=generator, evaluator=Evaluator(function=evaluate))
    run.evaluate_data({"a": 1.0, "b": 1.0})
    for _ in range(24):
        run.step()
    assert max(run.data["a"] + run.data["b"]) <= 11
    assert column(generator.session, "value") == run.data["f"].tolist()
    assert math.dist(generator.session.read()["estimate"]["vector"], (2.5, 8.5)) < 1.5


@pytest.mark.torch
def test_xopt_keeps_max_move_through_failures(client):
    from xopt import Evaluator, Xopt

    path = [8]

    def flaky(row):
        path.append(row["a"])
        return evaluate(row) if len(path) % 5 else 1 / 0

    generator = Generator(LINE, parameters=SLOW, client=client, seed=1)
    run = Xopt(generator=generator, evaluator=Evaluator(function=flaky), strict=False)
    for _ in range(20):
        run.step()
    assert longest_move(path) <= 0.5
    assert column(generator.session, "state").count("failed") == 4
