"""Try each setting of each adversary on planted instances that take a moment, and print the mean time to a solution.

    python benchmarks/adversaries/tune.py grouped-cover k=10 --limit 0.5

The mean is all the time that was spent, over the number of solutions. roster.py lists the best setting first.
"""

import argparse

from roster import adversaries, attack

from hardball.instances import generate

FIRST_SEED = 100
"""Past those of the library and the ladders."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family")
    parser.add_argument("dials", nargs="*", metavar="DIAL=VALUE")
    parser.add_argument("--seeds", type=int, default=6)
    parser.add_argument("--limit", type=float, default=1.0, help="seconds for each run")
    parser.add_argument("--only", nargs="*", help="adversaries")
    arguments = parser.parse_args()
    dials = {name: int(value) for name, value in (dial.split("=") for dial in arguments.dials)}
    sources = [generate(arguments.family, seed=FIRST_SEED + i, **dials).problem for i in range(arguments.seeds)]
    for adversary in adversaries(sources[0], "yes"):
        if arguments.only and adversary.name not in arguments.only:
            continue
        for setting in adversary.settings:
            outcomes = [attack(adversary, source, arguments.limit, setting) for source in sources]
            solved, spent = sum(o.answer == "yes" for o in outcomes), sum(o.seconds for o in outcomes)
            mean = f"{spent / solved:.3f} s" if solved else f"over {spent:.1f} s"
            print(f"{adversary.name:13} {setting!s:22} {solved} solved, {mean}", flush=True)


if __name__ == "__main__":
    main()
