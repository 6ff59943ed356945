"""What users stored with a release still opens whole, and its seeds give the same instances."""

import hashlib
import json
import re
import shutil
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import pytest

import hardball
from hardball.instances import checksum, families, generate, library, load
from hardball.reductions import get
from hardball.solvers import solve
from hardball.teach import mark, write_exercises
from hardball.verify import check_proof
from hardball.verify.campaigns.boundary import trial_input

FIRST, SECOND = RELEASES = sorted(Path(__file__).parent.glob("format-*"))
RECORDS = [json.loads((release / "seeds.json").read_text()) for release in RELEASES]
SEEDS = {part: [row for record in RECORDS for row in record[part]] for part in RECORDS[0] if part != "format_version"}


def stored(pattern):
    return [path for release in RELEASES for path in sorted(release.glob(pattern))]


def short(problem):
    return checksum(problem)[:16]


@pytest.mark.parametrize(("family", "answer", "seed", "source", "target"), SEEDS["families"])
def test_a_seed_gives_the_same_instance(family, answer, seed, source, target):
    reduction = next(known.reduction for known in families() if known.name == family)
    instance = generate(family, seed=seed, answer=answer, reduction=reduction)
    assert (short(instance.source), short(instance.problem)) == (source, target)


@pytest.mark.parametrize(("kind", "seed", "k", "size", "digest"), SEEDS["trials"])
def test_a_seed_gives_the_same_trials(kind, seed, k, size, digest):
    sums = "".join(checksum(trial_input(getattr(hardball, kind), seed, trial, k, size)) for trial in range(12))
    assert hashlib.sha256(sums.encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize(("name", "options", "targets"), SEEDS["targets"])
def test_a_recipe_gives_the_same_target(name, options, targets):
    reduction = get(name, **options)
    assert [short(reduction.reduce(trial_input(reduction.source, 0, trial)).target) for trial in (2, 3)] == targets


def test_library_names_keep_their_instances():
    assert dict(SEEDS["library"]).items() <= {entry.name: entry.checksum[:16] for entry in library()}.items()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", stored("problems/*.json"), ids=lambda path: path.stem)
def test_source_files(path):
    instance = load(path)
    assert (instance.problem.problem, instance.answer) == (path.stem, "yes")
    assert instance.problem.accepts(instance.witness)
    assert checksum(instance.problem) == json.loads(path.read_text())["checksum"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "cost"), [("quotas", 20), ("min-size", 22), ("balance", 22), ("exact-proportions", 30)]
)
def test_a_fair_clustering_keeps_its_rule(name, cost):
    """Without the rule, MSR would cost 9 and MSD 11."""
    assert solve(load(SECOND / "fair" / f"{name}.json").problem).cost == cost


def test_a_file_of_ones_own_class():
    @dataclass(frozen=True)
    class SubsetSum(hardball.Problem):
        numbers: tuple[int, ...]
        target: int

        def accepts(self, taken):
            return sum(compress(self.numbers, taken)) == self.target

    assert load(SECOND / "own-class.json", problems=[SubsetSum]).problem == SubsetSum((3, 5, 2**70), 8)


@pytest.mark.parametrize("proof", stored("proofs/*.drat"), ids=lambda path: path.stem)
def test_proofs(proof):
    assert check_proof(proof) is None


def without_release(path):
    """A file's text, but for the number of the release that wrote it."""
    return path.read_text(encoding="utf-8").replace("0.1.0", "").replace(hardball.__version__, "")


def test_a_seed_gives_the_same_blind_file_and_key(cli):
    settings = ("--k", 4, "--candidates", 2, "--seed", 7, "--reduce", "cover-msr", "--variant", "uniform")
    assert cli("generate", "grouped-cover", *settings, "-o", "blind.json", "--key", "blind.key.json").status == 0
    for name in ("blind.json", "blind.key.json"):
        assert without_release(Path(name)) == without_release(SECOND / name)


@pytest.mark.parametrize(("name", "flags"), [("set", []), ("blind-set", ["--blind"])])
def test_a_sets_recipe_gives_the_same_files(cli, name, flags):
    old, new = SECOND / name, Path("again")
    assert cli("set", old / "answers/recipe.json", *flags, "-o", new).status == 0
    paths = sorted(path.relative_to(old) for path in old.glob("*/*"))
    assert sorted(path.relative_to(new) for path in new.glob("*/*")) == paths
    assert [without_release(new / path) for path in paths] == [without_release(old / path) for path in paths]
    manifests = [re.sub(r'"sha256":"\w+"', "", without_release(folder / "manifest.json")) for folder in (old, new)]
    assert manifests[0] == manifests[1]


def test_a_stored_set_is_judged_by_its_keys(cli):
    run = cli("bench", SECOND / "blind-set", "--solver", "no=sh -c 'echo s UNSATISFIABLE' {matrix}", "--json")
    assert sorted(row["status"] for row in run.json["runs"]) == ["correct", "correct", "wrong", "wrong"]


def unpack(source, destination):
    """Python files are stored as .py.txt, out of the linter's reach."""
    shutil.copytree(source, destination)
    for path in list(destination.rglob("*.py.txt")):
        path.rename(path.with_suffix(""))


@pytest.mark.slow
@pytest.mark.parametrize(("release", "exercises"), [(FIRST, 4), (SECOND, 6)], ids=["four", "six"])
def test_a_sheet_that_was_handed_out_still_marks(tmp_path, release, exercises):
    unpack(release / "sheets", tmp_path / "old")
    assert [result.passed for result in mark(tmp_path / "old/keys/ada", seed=5)] == [True] * exercises
    handout, _ = write_exercises("ada", tmp_path / "new", seed=5)
    for name in ("question1.json", "question2.json"):
        assert checksum(load(handout / name).problem) == checksum(load(tmp_path / "old/ada" / name).problem)
    assert (handout / "flawed.py").read_text() == (tmp_path / "old/ada/flawed.py").read_text()


@pytest.mark.parametrize(
    "journal", [FIRST / "coloring-sat.journal", SECOND / "cover-msr.journal"], ids=lambda p: p.stem
)
def test_a_campaign_resumes_from_its_journal(cli, journal):
    shutil.copy(journal, "run.journal")
    before = Path("run.journal").read_text()
    done = cli("verify", journal.stem, "--trials", 8, "--seed", 3, "--jobs", 1, "--journal", "run.journal", "--json")
    after = Path("run.journal").read_text()
    assert (done.status, done.json["yes"], done.json["no"]) == (0, 4, 4)
    assert after.startswith(before) and len(after.splitlines()) == len(before.splitlines()) + 4


def test_a_default_campaign_of_ones_own_reduction_resumes_too(cli):
    shutil.copy(FIRST / "mine.journal", "run.journal")
    shutil.copy(FIRST / "mine.py.txt", "mine.py")
    before = Path("run.journal").read_text()
    done = cli("verify", "mine.py:reduction", "--trials", 100, "--jobs", 1, "--journal", "run.journal", "--json")
    after = Path("run.journal").read_text()
    assert (done.status, done.json["trials"]) == (0, 100)
    assert after.startswith(before) and len(after.splitlines()) == len(before.splitlines()) + 60


def test_a_benchmark_resumes_from_its_journal(cli):
    shutil.copy(SECOND / "bench.csv.journal", "bench.csv.journal")
    header, _ = map(json.loads, Path("bench.csv.journal").read_text().splitlines())
    Path("go").touch()  # the second solver waits for this file
    solvers = [f"--solver={solver}" for solver in header["settings"]["solvers"]]
    run = cli("bench", "library:coloring-12-no", *solvers, "--jobs", 1, "--json")
    assert [row["status"] for row in run.json["runs"]] == ["correct", "unknown"]
    assert "resuming: reused" in run.err
