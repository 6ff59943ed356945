"""Sets of instances, and the names of the files that are handed out."""

import bz2
import gzip
import hashlib
import json
import lzma
from pathlib import Path

import highspy
import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4

from hardball.instances import checksum, library, load, set_recipe

SMALL = ("set", "mycielski", "--k", "2,3", "--seeds", "7..8")


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_the_manifest_and_the_answers_are_true_of_the_files(cli):
    assert cli(*SMALL, "--format", "json,compact-cnf.xz,mps", "-o", "set").status == 0
    manifest = json.loads(Path("set/manifest.json").read_text())
    answers = {known["name"]: known for known in json.loads(Path("set/answers/answers.json").read_text())["answers"]}
    solu = {line.split()[1]: line.split() for line in Path("set/answers/answers.solu").read_text().splitlines()}
    assert (manifest["format_version"], len(manifest["instances"])) == (1, 8)
    for instance in manifest["instances"]:
        name, (blind, cnf, mps) = instance["name"], (Path("set", file["path"]) for file in instance["files"])
        assert name.startswith(f"mycielski_k{instance['k']}_seed{instance['seed']}_")
        for file in instance["files"]:
            data = Path("set", file["path"]).read_bytes()
            assert (len(data), hashlib.sha256(data).hexdigest()) == (file["bytes"], file["sha256"])
        assert (load(blind).answer, checksum(load(blind).problem)) == (None, instance["checksum"])
        is_yes = load(blind, key=f"set/answers/{name}.key.json").answer == "yes"
        with Glucose4(bootstrap_with=CNF(from_file=str(cnf)).clauses) as solver:
            assert solver.solve() == is_yes == (answers[name]["answer"] == "yes")
        program = highspy.Highs()
        program.silent()
        program.readModel(str(mps))
        program.run()
        assert (program.getModelStatus().name, solu[name][0]) == (
            ("kOptimal", "=best=") if is_yes else ("kInfeasible", "=inf=")
        )
        assert not is_yes or program.getObjectiveValue() <= float(solu[name][2]) + 1e-6


def test_a_sets_own_recipe_gives_the_same_bytes(cli):
    cli(*SMALL, "--format", "cnf.gz", "--format", "json.bz2", "-o", "first")
    Path("second").mkdir()
    assert cli("set", "first/answers/recipe.json", "-o", "second").status == 0
    assert contents("first") == contents("second")


@pytest.mark.slow
def test_a_grade_is_a_set_that_bench_can_judge(cli):
    cli("set", "classroom", "--format", "json.gz", "-o", "set")
    answers = json.loads(Path("set/answers/answers.json").read_text())["answers"]
    assert {known["library"] for known in answers} == {entry.name for entry in library("classroom")}
    run = cli(
        "bench",
        "set",
        "--solver",
        "pessimist=sh -c 'echo s UNSATISFIABLE' {matrix}",
        "--jobs",
        1,
        "--time-limit",
        50,
        "--json",
    )
    (score,), half = run.json["scores"], len(answers) // 2
    assert (score["counts"]["correct"], score["counts"]["wrong"]) == (half, half)
    assert score["par2"] == pytest.approx((score["total_seconds"] + half * 100) / len(answers))
    assert "limit, 50 s" in Path("bench.svg").read_text()


def test_the_competition_recipe_has_twenty_different_instances_with_both_answers():
    members = set_recipe("sat-competition").members
    assert len(set(map(repr, members))) == 20
    assert {member.answer for member in members} == {"yes", "no"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nothing"], "no family, grade"),
        (["easy", "--seeds", "3"], "fixed list"),
        (["mycielski", "--seeds", "5..1"], "rising ranges"),
        (["mycielski", "--seeds", "0..999999999999"], "at most 10,000"),
        (["mycielski", "--format", "cnf.zip"], "a format is"),
        (["mycielski", "--format", "cnf,compact-cnf"], "choose one"),
        (["mycielski", "--n", "5"], "not n"),
        (["mycielski", "--k", "3,99"], "at most 10"),
        (["coloring", "--reduce", "coloring-sat"], "ends at SAT"),
        (["graph"], "draws its own"),
    ],
)
def test_a_bad_request_leaves_nothing_behind(cli, arguments, words):
    assert cli("set", *arguments, "-o", "set").refused(words)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("member", "words"),
    [
        ({"family": "mycielski", "answer": "no", "sead": 3}, "'sead'"),
        ({"family": "mycielski", "answer": "maybe"}, "members[0].answer"),
        ({"family": "mycielski", "answer": "no", "parameters": {"seed": 3}}, "'seed'"),
        ({"family": "mycielski", "answer": "no", "parameters": {"k": "3"}}, "whole"),
        ({"family": "mycielski", "answer": "no", "options": {"names": 3}}, "takes no names"),
        (7, "members[0]"),
    ],
)
def test_a_bad_recipe_is_named(cli, member, words):
    Path("recipe.json").write_text(json.dumps({"problem": "set-recipe", "members": [member]}))
    assert cli("set", "recipe.json", "-o", "set").refused("recipe.json", words)


def test_a_bad_format_in_a_recipe_is_named(cli):
    Path("recipe.json").write_text(json.dumps({"problem": "set-recipe", "formats": ["CNF."], "members": []}))
    assert cli("set", "recipe.json", "-o", "set").refused("recipe.json", "formats", "'CNF.'")


def test_a_folder_with_files_is_left_alone(cli):
    Path("set").mkdir()
    Path("set/mine").write_text("kept")
    assert cli(*SMALL, "-o", "set").refused("set", "new or empty")
    assert contents("set") == {"mine": b"kept"}


@pytest.mark.parametrize(
    ("ending", "unpack"), [("", bytes), (".gz", gzip.decompress), (".bz2", bz2.decompress), (".XZ", lzma.decompress)]
)
@pytest.mark.parametrize(
    ("suffix", "format"), [("cnf", "cnf"), ("MPS", "mps"), ("tsp", "tsplib"), ("npy", "npy"), ("txt", "matrix")]
)
def test_the_name_gives_the_format_and_the_compression(cli, suffix, format, ending, unpack):
    cli("generate", "coloring-12-no", "-o", f"a.json{ending}")
    assert json.loads(unpack(Path(f"a.json{ending}").read_bytes()))["answer"] == "no"
    assert cli("export", f"a.json{ending}", "-o", f"by-name.{suffix}{ending}").err == ""
    cli("export", f"a.json{ending}", "--format", format, "-o", "given.lp")
    assert unpack(Path(f"by-name.{suffix}{ending}").read_bytes()) == Path("given.lp").read_bytes()


def test_a_name_that_would_mislead_is_not_passed_over(cli):
    assert "as JSON" in cli("generate", "coloring-12-no", "-o", "a.cnf").err
    assert "gets a matrix" in cli("export", "a.cnf", "-o", "a.sat").err
    assert cli("export", "a.cnf", "-o", "a.cnf.zst").refused("a.cnf.zst", ".xz")
    assert cli("export", "a.cnf", "-o", "a.wcnf", "--with-threshold").refused("cannot hold the threshold")


@pytest.mark.parametrize("name", ["x.cnf", "x.wcnf", "x.lp", "x.mps", "x.tsp"])
def test_a_header_has_the_family_and_the_seed_unless_the_instance_is_blind(cli, name):
    command = ("generate", "mycielski", "--seed", 4242, "--reduce", "q-coloring-alpha-msd")
    cli(*command, "-o", "open.json")
    cli(*command, "-o", "blind.json", "--key", "key.json")
    cli("export", "open.json", "-o", name)
    assert 'family "mycielski"; parameters {"k": 3}; seed 4242' in Path(name).read_text()
    cli("export", "blind.json", "-o", name)
    assert "mycielski" not in Path(name).read_text() and "4242" not in Path(name).read_text()


def test_generate_writes_only_what_it_could_certify(cli):
    assert cli("generate", "coloring-12-no", "--certify", "-o", "a.json", "--json").json["certificate"]["ok"]
    assert cli("generate", "cover-10-no", "--certify", "-o", "b.json").status == 1
    assert not Path("b.json").exists()
