import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import SOURCES, clusterings

from hardball import Clustering, Coloring, HardballError, InputError
from hardball.instances import Instance, checksum, generate, load, save
from hardball.reductions import get
from hardball.verify import check_solution

STORED = Path(__file__).parents[1] / "released" / "format-1"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("storage") / "x.json"


@given(st.one_of(*SOURCES.values(), clusterings().map(lambda p: replace(p, threshold=p.cost([2, 0.1])))))
def test_round_trip(path, problem):
    save(problem, path)
    again = load(path).problem
    assert (type(again), checksum(again)) == (type(problem), checksum(problem))
    if isinstance(problem, Clustering):
        assert (again.metric.matrix() == problem.metric.matrix()).all()
        assert (again.threshold, again.power, again.outliers) == (problem.threshold, problem.power, problem.outliers)


@pytest.mark.parametrize(("n", "kind"), [(3, "matrix"), (12, "recipe")])
def test_knowledge_survives(path, n, kind):
    instance = generate("grid-tiling", k=3, n=n, reduction=get("tiling-alpha-msr", variant="snowflake", alpha=1.5))
    save(instance, path)
    again = load(path)
    assert json.loads(path.read_text())["metric"]["kind"] == kind
    assert (again.problem.metric.matrix() == instance.problem.metric.matrix()).all()
    assert (again.answer, again.basis, again.gadgets()) == ("yes", instance.basis, instance.gadgets())
    assert check_solution(again.problem, again.solution).within_threshold
    assert {again.gadgets()[center][0] for center in again.solution.centers} == {"T"}


@pytest.mark.filterwarnings("ignore:this is not safely blind")
def test_a_blind_instance_tells_nothing(tmp_path):
    documents = []
    for answer in ("no", "yes"):
        save(
            generate("tiling-twins", seed=7, answer=answer, reduction="tiling-msr"),
            tmp_path / answer,
            key=tmp_path / "key",
        )
        documents.append(json.loads((tmp_path / answer).read_text()))
    assert documents[0] | {"metric": None} == documents[1] | {"metric": None}
    assert not {"answer", "witness", "recipe", "gadgets", "solution"} & set(documents[1])
    assert "seed" not in documents[1]["provenance"]
    assert (load(tmp_path / "yes").answer, load(tmp_path / "yes", key=tmp_path / "key").answer) == (None, "yes")
    with pytest.raises(InputError, match="not the key"):
        load(tmp_path / "no", key=tmp_path / "key")


def test_nothing_is_written_if_the_key_cannot_be(tmp_path):
    with pytest.raises(InputError):
        save(generate("coloring"), tmp_path / "x.json", key=tmp_path / "missing" / "key.json")
    assert list(tmp_path.iterdir()) == []


def edit(path, change):
    document = json.loads(path.read_text())
    change(document)
    path.write_text(json.dumps(document))


def test_an_edited_file_loses_its_answer(path):
    save(generate("coloring", answer="no", reduction="coloring-alpha-msd"), path)
    edit(path, lambda document: document.update(k=9))
    with pytest.warns(UserWarning, match="edited"):
        assert load(path).answer is None


def test_an_edited_recipe_is_refused(path):
    save(generate("coloring", n=400, reduction="coloring-alpha-msd"), path)
    edit(path, lambda document: document["recipe"]["source"]["edges"].pop())
    with pytest.raises(InputError, match="does not give the distances"):
        load(path)


def test_a_newer_format_is_refused(path):
    path.write_text('{"format_version": 3, "problem": "sat"}')
    with pytest.raises(InputError, match="newer hardball"):
        load(path)


def test_a_users_reduction_is_never_stored_as_a_recipe(path):
    real = get("coloring-alpha-msd")
    mine = replace(real, instance=lambda source: replace(real.instance(source), k=4))
    save(generate("coloring", answer="no").reduce(mine), path)
    again = load(path)
    assert (again.origin, again.problem.k, again.answer) == (None, 4, None)


def test_vertex_names_survive(path):
    graph = nx.Graph([("Zoë", "<b>"), ("<b>", 3)])
    save(Instance(Coloring(graph)).reduce(get("coloring-alpha-msd")), path)
    assert list(load(path).source.graph) == ["Zoë", "<b>", 3]


@pytest.mark.parametrize("name", ["matrix", "recipe", "points", "blind", "source"])
def test_files_of_format_1_open_whole(name):
    instance = load(STORED / f"{name}.json", key=STORED / "blind.key.json" if name == "blind" else None)
    assert instance.answer == "yes"
    assert instance.source.accepts(instance.witness)
    assert name == "source" or check_solution(instance.problem, instance.solution).within_threshold


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["k", "kind", "values"]), inner, max_size=2)
    ),
    max_leaves=5,
)


@pytest.mark.filterwarnings("ignore:.*was edited")
@pytest.mark.parametrize("name", ["matrix", "recipe", "points", "source"])
@given(st.data())
def test_any_damage_gives_an_instance_or_our_own_error(path, name, data):
    place = document = json.loads((STORED / f"{name}.json").read_text())
    while True:
        key = data.draw(st.sampled_from(sorted(place) if isinstance(place, dict) else range(len(place))))
        if not (place[key] and isinstance(place[key], dict | list) and data.draw(st.integers(0, 3))):
            break
        place = place[key]
    place[key] = data.draw(junk)
    path.write_text(json.dumps(document))
    try:
        assert isinstance(load(path), Instance)
    except HardballError as error:
        assert str(error).startswith(str(path))
