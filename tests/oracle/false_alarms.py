"""Count false alarms over many seeds: python -m tests.oracle.false_alarms [NAME...]"""

from argparse import ArgumentParser

from fuss_spec.oracle import check
from tests.oracle.right import RIGHT

if __name__ == "__main__":
    by_name = {candidate.__name__: candidate for candidate in RIGHT}
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=by_name)
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--tolerance", type=float, default=0.01)
    given = parser.parse_args()
    for name in given.names:
        options = RIGHT[by_name[name]] | {"tolerance": given.tolerance}
        failed = [s for s in range(given.seeds) if not check(by_name[name], seed=s, **options)]
        print(f"{name}: {len(failed)} of {given.seeds} failed {failed}", flush=True)
