"""Count false alarms over many seeds: python -m tests.oracle.false_alarms [SEEDS] [NAME...]"""

import sys

from fuss_spec.oracle import check
from tests.oracle.right import RIGHT

if __name__ == "__main__":
    seeds, names = int(sys.argv[1]) if sys.argv[1:] else 200, sys.argv[2:]
    for candidate, options in RIGHT.items():
        if not names or candidate.__name__ in names:
            failed = [seed for seed in range(seeds) if not check(candidate, seed=seed, **options)]
            print(f"{candidate.__name__}: {len(failed)} of {seeds} failed {failed}", flush=True)
