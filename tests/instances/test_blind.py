"""A blind instance tells nothing of its own solution, or of another's."""

import json
import os
from collections import Counter
from itertools import chain, combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare, kstest

from hardball import InputError
from hardball.core import seeded
from hardball.instances import Member, checksum, families, generate, library, load, save, set_recipe, write_set
from hardball.instances.secrecy import is_guessable
from hardball.reductions import get

with_a_seed = pytest.mark.filterwarnings("ignore:this is not safely blind")

SEED, SECRET = 731942650187342, "5ec2e7" * 10
SIZES = {
    "grid-tiling": {"k": [3, 4], "n": [3]},
    "tiling-twins": {"k": [3], "n": [3, 4]},
    "pigeonhole-tiling": {"k": [3, 4]},
    "coloring": {"n": [12, 13]},
    "critical-coloring": {"n": [12, 20]},
    "random-3sat": {"n": [5, 6]},
    "cubic-vertex-cover": {"n": [10, 12]},
    "grouped-cover": {"k": [4, 5], "margin": [0, 1]},
    "transversal-cover": {"k": [4, 6]},
    "q-coloring": {"k": [3], "n": [12, 13], "margin": [0, 1]},
    "mycielski": {"k": [3, 4]},
}


def document(path):
    return json.loads(Path(path).read_text())


def opened(folder):
    """A set's instances, with their keys."""
    paths = sorted(Path(folder, "instances").glob("*.json"))
    return [load(path, key=Path(folder, "answers", f"{path.stem}.key.json")) for path in paths]


@pytest.fixture
def randomness(monkeypatch):
    """For each member that is generated, every random number that it draws, and the seed of its shuffle."""
    used, generate_member = [set()], Member.generate

    def spy(stream, name, draw):
        def recorded():
            used[-1].add(number := draw())
            return number

        vars(stream)[name] = recorded if name == "random" else draw

    def generate_apart(member, time_limit):
        used.append(set())
        instance = generate_member(member, time_limit)
        used[-1].update(shuffle.seed for shuffle in instance.origin.shuffles.values())
        return instance

    monkeypatch.setattr(seeded.Seeded, "__setattr__", spy)
    monkeypatch.setattr(Member, "generate", generate_apart)
    return used


def test_every_family_that_draws_is_tried():
    assert {family.name for family in families()} == {*SIZES, "graph"}


@with_a_seed
@pytest.mark.parametrize("seeds", [None, [SEED]])
@pytest.mark.parametrize("blind", [True, False], ids=["blind", "control"])
@pytest.mark.parametrize("family", SIZES)
def test_only_the_members_of_a_blind_set_share_no_random_number(tmp_path, randomness, family, blind, seeds):
    recipe = set_recipe(family, seeds=seeds, **SIZES[family])
    write_set(recipe, tmp_path / "set", formats=["npy"], blind=blind)
    members = randomness[1:]
    assert len(members) == len(recipe.members) and min(map(len, members)) > 5
    assert {first.isdisjoint(second) for first, second in combinations(members, 2)} == {blind}


def test_each_thing_that_tells_two_instances_apart_changes_the_stream():
    def shuffle(family="coloring", **changes):
        arguments = {"secret": SECRET, "reduction": "coloring-alpha-msd", "n": 12} | changes
        return next(iter(generate(family, **arguments).origin.shuffles.values())).seed

    graphs = [{"family": "graph", "n": None, "graph": graph} for graph in (nx.path_graph(5), nx.cycle_graph(5))]
    reductions = [get("coloring-alpha-msd", alpha=3), "coloring-clique,clique-msd-outliers"]
    changes = [{}, {"secret": SECRET + "0"}, {"seed": 1}, {"answer": "no"}, {"family": "critical-coloring"}, *graphs]
    changes += [{"n": 13}, {"n": np.int64(14)}, {"n": np.int64(15)}, *({"reduction": step} for step in reductions)]
    seeds = [shuffle(**change) for change in changes]
    assert len(set(seeds)) == len(changes) and min(seeds) > 2**200
    assert shuffle(answer="yes", n=np.int64(12)) == seeds[0]


@with_a_seed
@pytest.mark.parametrize("blind", [True, False], ids=["blind", "control"])
def test_the_decoys_of_two_sizes_do_not_resemble_each_other(tmp_path, blind):
    """In the control, the sets of the two first groups are nearly the same, but for the planted ones."""
    recipe = set_recipe("grouped-cover", seeds=[SEED], answer="yes", variant="uniform", k=[12], margin=[38, 40])
    write_set(recipe, tmp_path / "set", blind=blind)
    first, second = (instance.source.groups[0] for instance in opened(tmp_path / "set"))
    near = [
        np.mean([min(abs(x - y) for y in b) <= 1 for x in a if x < 100]) for a, b in zip(first, second, strict=True)
    ]
    assert (np.median(near) < 0.6) == blind


@with_a_seed
@pytest.mark.parametrize("blind", [True, False], ids=["blind", "control"])
def test_colourings_of_two_margins_have_different_solutions(tmp_path, blind):
    recipe = set_recipe("q-coloring", seeds=[SEED], answer="yes", n=[60], margin=[0, 5])
    write_set(recipe, tmp_path / "set", blind=blind)
    first, second = (list(instance.solution.labels) for instance in opened(tmp_path / "set"))
    assert (len(set(zip(first, second, strict=True))) > 30) == blind


def test_a_keyed_stream_is_uniform_and_does_not_repeat():
    stream = seeded.Keyed(SECRET, "any")
    draws = [stream.random() for _ in range(20_000)]
    assert len(set(draws)) == len(draws) and kstest(draws, "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("family", "dials", "place", "places"),
    [
        ("grouped-cover", {"k": 4}, lambda instance: instance.witness[0], 6),
        ("transversal-cover", {"k": 4}, lambda instance: instance.witness[-1], 4),
        ("grid-tiling", {"k": 3}, lambda instance: instance.problem.cells[0][0].index(instance.witness[0]), 4),
        ("pigeonhole-tiling", {}, lambda instance: instance.problem.cells[0][0].index(instance.witness[0]), 3),
        ("coloring", {"n": 9}, lambda instance: instance.witness[0], 3),
        ("q-coloring", {"k": 3, "n": 9}, lambda instance: instance.witness[0], 3),
        ("random-3sat", {"n": 4}, lambda instance: instance.witness[0], 2),
    ],
)
def test_the_plant_has_no_favourite_place(family, dials, place, places):
    counts = Counter(place(generate(family, secret=SECRET, seed=seed, **dials)) for seed in range(120))
    assert len(counts) == places and chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize("family", [name for name in SIZES if name != "random-3sat"])
def test_a_source_is_written_in_sorted_order(family):
    """So the order in which the generator made its parts is lost. A formula's clauses are drawn alike, one by one."""
    stored = generate(family, secret=SECRET).problem.to_json()
    rows = (
        [stored["vertices"], stored["edges"]]
        if "edges" in stored
        else list(chain(*stored.get("groups") or stored["cells"]))
    )
    assert rows and all(list(row) == sorted(row) for row in rows)


def test_generate_with_a_key_draws_a_secret_and_keeps_it_there(cli):
    command = ("generate", "grouped-cover", "--k", 4, "--reduce", "cover-msr")
    runs = [cli(*command, "-o", f"{name}.json", "--key", f"{name}.key.json", "--json") for name in "ab"]
    first, second = (document(f"{name}.key.json")["provenance"]["secret"] for name in "ab")
    assert [(run.status, run.err) for run in runs] == [(0, "")] * 2
    assert first != second and len(bytes.fromhex(first)) == 32
    assert first not in Path("a.json").read_text() + runs[0].out
    assert document("a.json")["metric"] != document("b.json")["metric"]
    assert cli(*command, "--secret", first, "-o", "c.json", "--key", "c.key.json").err == ""
    assert (document("c.json"), document("c.key.json")) == (document("a.json"), document("a.key.json"))


@pytest.mark.parametrize(
    ("arguments", "risk"),
    [
        (["mycielski", "--seed", 0], "each other's solutions"),
        (["mycielski", "--seed", 10**40], "each other's solutions"),
        (["mycielski", "--secret", "hunter2"], "under 32 digits"),
        (["coloring-12-yes"], "may be public"),
    ],
)
def test_a_blind_file_without_a_long_secret_says_what_it_risks(cli, arguments, risk):
    run = cli("generate", *arguments, "-o", "a.json", "--key", "a.key.json")
    assert run.status == 0 and risk in run.err and len(run.err.splitlines()) == 1
    assert cli("generate", *arguments, "-o", "a.json").err == ""


def test_so_does_every_other_way_to_such_a_file(cli):
    with pytest.warns(UserWarning, match="not safely blind"):
        save(generate("mycielski"), "a.json", key="a.key.json")
    cli("generate", "mycielski", "-o", "source.json")
    assert "not safely blind" in cli("reduce", "q-coloring-alpha-msd", "source.json", "-o", "b.json", "--key", "k").err
    assert cli("set", "mycielski", "-o", "public").err == ""
    for number, what in enumerate([["mycielski", "--seeds", SEED], ["classroom"], ["public/answers/recipe.json"]]):
        run = cli("set", *what, "--blind", "-o", f"risky{number}")
        assert "--fresh" in run.err and len(run.err.splitlines()) == 1 and str(SEED) not in run.err
        assert cli("set", *what, "--fresh", "-o", f"fresh{number}").err == ""
        checksums = [{checksum(i.problem) for i in opened(f"{kind}{number}")} for kind in ("risky", "fresh")]
        assert checksums[0].isdisjoint(checksums[1])


@pytest.mark.parametrize("flags", [["--blind"], ["--blind", "--seeds", SEED], ["--fresh", "--seeds", SEED]])
def test_a_blind_set_keeps_its_secrets_with_the_answers(cli, flags):
    def public(folder):
        paths = [path for path in Path(folder).rglob("*") if path.is_file() and path.parent.name != "answers"]
        return {path.name: path.read_text() for path in paths}

    run = cli("set", "mycielski", *flags, "--format", "json,cnf,lp,tsplib,wcnf", "-o", "set", "--json")
    secrets = [member["secret"] for member in document("set/answers/recipe.json")["members"]]
    shown = run.out + json.dumps(public("set"))
    assert len(secrets) == 2 and not any(word in shown for word in (*secrets, str(SEED), "seed"))
    assert len({os.stat(path).st_mtime_ns for path in Path("set/instances").iterdir()}) == 1
    assert cli("set", "set/answers/recipe.json", "-o", "again").status == 0
    assert public("again") == public("set")


def test_each_member_has_a_secret_of_its_own_and_a_coin_hides_how_many_are_yes(cli):
    assert cli("set", "mycielski", "--seeds", "1..60", "--answer", "random", "--fresh", "-o", "set").err == ""
    members = document("set/answers/recipe.json")["members"]
    assert len({member["secret"] for member in members}) == 60
    assert {member["answer"] for member in members} == {"yes", "no"}


def test_a_coin_also_hides_the_answers_of_a_public_recipe():
    public, tossed = (set_recipe("sat-competition", answer=answer).members for answer in (None, "random"))
    assert [member.parameters for member in tossed] == [member.parameters for member in public]
    draws = {tuple(m.answer for m in set_recipe("sat-competition", answer="random").members) for _ in range(60)}
    assert all(set(answers) == {"yes", "no"} for answers in zip(*draws, strict=True))
    with pytest.raises(InputError, match="no NO at the margin -20"):
        set_recipe("colors-10x300-margin-minus-20-yes", answer="random")


def test_a_set_says_what_else_could_give_its_answers_away(cli):
    assert "anyone can make these answers again" in cli("set", "q-coloring", "-o", "plain").out
    cli("set", "q-coloring", "--seeds", 5, "--blind", "-o", "five")
    assert "anyone can make these answers again" in cli("set", "five/answers/recipe.json", "-o", "again").out
    assert "in mycielski, a size" in cli("set", "mycielski", "--blind", "-o", "telling").out
    run = cli("set", "q-coloring", "--seeds", 7**50, "--blind", "-o", "safe")
    assert (run.status, run.err, "note" in run.out) == (0, "", False)
    assert "left out" in cli("set", "mycielski", "--k", 2, "--seeds", "1..13", "--fresh", "-o", "few").err


def test_the_librarys_public_secrets_are_short_enough_to_draw_the_warning():
    assert all(is_guessable(entry.secret) for entry in library())


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize(("output", "key"), [("/dev/full", "a.key.json"), ("a.json", "/dev/full")])
def test_a_failed_run_keeps_the_old_instance_and_its_key(cli, output, key):
    cli("generate", "mycielski", "-o", "a.json", "--key", "a.key.json")
    assert cli("generate", "mycielski", "--k", 4, "-o", output, "--key", key).refused("/dev/full", "no space")
    assert load("a.json", key="a.key.json").problem.k == 3


def test_an_export_shows_no_secret(cli):
    cli("generate", "mycielski", "--secret", SECRET, "--reduce", "q-coloring-alpha-msd", "-o", "a.json")
    header = cli("export", "a.json", "--format", "cnf").out
    assert "mycielski" in header and SECRET not in header and "seed" not in header


def test_a_bad_secret_is_refused(cli):
    assert cli("generate", "mycielski", "--secret", "").refused("secret")
    assert cli("generate", "coloring-12-yes", "--secret", SECRET).refused("fixed entry")
    member = {"family": "mycielski", "answer": "no", "secret": None}
    Path("recipe.json").write_text(json.dumps({"problem": "set-recipe", "members": [member]}))
    assert cli("set", "recipe.json", "-o", "set").refused("recipe.json", "members[0].secret")
    with pytest.raises(InputError, match="secret"):
        generate("mycielski", secret=12345)


def test_a_secret_gives_the_same_instance_in_every_release():
    reductions = {family.name: family.reduction for family in families()}
    digests = [checksum(generate(name, secret="α", reduction=reductions[name]).problem)[:6] for name in SIZES]
    assert " ".join(digests) == "de4f9b 5d807d 1997cc 1b334d 1fb17d 28c3ca 5c0a08 31fee8 d4a5b8 266b5f c07cca"
